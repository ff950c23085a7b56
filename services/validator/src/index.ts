import type { Application } from "@quorate/abci";
import { startWithSigner } from "@quorate/privval";
import { startHomeReplica } from "@quorate/replica";
import type { RunningService, ServiceContext } from "@quorate/runtime";
import type { Site } from "@quorate/transport";

/** A replica with a signer. Behind sentries it has no `p2p.laddr`, and only dials out. */
export async function startValidator(
  context: ServiceContext,
  site: Site,
  application: Application,
): Promise<RunningService> {
  const { config } = context;
  // Behind sentries, relaying is their work. A validator with its own mempool has nobody else.
  const relays = config.p2p.laddr !== undefined || config.site.mempool === undefined;
  return startWithSigner(context, (signer) =>
    startHomeReplica(context, { application, site, signer, relays }),
  );
}
