import type { Application } from "@quorate/abci";
import { startHomeReplica } from "@quorate/replica";
import type { RunningService, ServiceContext } from "@quorate/runtime";
import type { Site } from "@quorate/transport";

/**
 * A replica without a key, which faces the network for its site. It relays only what it has
 * verified, and never names the peers in `p2p.private_peer_ids`.
 */
export function startSentry(
  context: ServiceContext,
  site: Site,
  application: Application,
): Promise<RunningService> {
  return startHomeReplica(context, { application, site, signer: undefined, relays: true });
}
