import { type Application, ExternalApplication } from "@quorate/abci";
import {
  type RunningService,
  readGenesis,
  readNodeKey,
  requireNoCometBftData,
  type ServiceContext,
} from "@quorate/runtime";
import { Channel, createPeerNetwork, type PeerNetwork, type Site } from "@quorate/transport";
import { runContext } from "./app/run-context.ts";
import { Supervisor } from "./app/supervisor.ts";
import type { Signer } from "./signing/signer.ts";
import { startNode } from "./start.ts";

export interface HomeReplicaOptions {
  readonly application: Application;
  readonly site: Site;
  readonly signer: Signer | undefined;
  /** Whether this replica carries the site's transactions and evidence to and from its peers. */
  readonly relays: boolean;
}

/**
 * A replica with the genesis and node key of its home, on real peer links. With an external
 * application it runs only while that is connected, and each run uses the same signer.
 */
export async function startHomeReplica(
  context: ServiceContext,
  { relays, ...ports }: HomeReplicaOptions,
): Promise<RunningService> {
  await requireNoCometBftData(context.disk);
  const genesis = await readGenesis(context);
  context.metrics.setDefaultLabels({ chain_id: genesis.chainId });
  const nodeKey = await readNodeKey(context);
  const channels = relays
    ? Object.values(Channel)
    : [Channel.consensus, Channel.blockParts, Channel.sync];
  function start(run: ServiceContext): Promise<RunningService> {
    // Each network registers its metrics in place of the one before.
    const openNetwork = (): PeerNetwork =>
      createPeerNetwork(
        { chainId: genesis.chainId, nodeKey, channels, site: ports.site },
        runContext(run, false, run.fail),
      );
    return startNode(run, { ...ports, genesis, openNetwork });
  }
  const { application, signer } = ports;
  if (!(application instanceof ExternalApplication)) return start(context);
  return new Supervisor(context, { application, signer, start });
}
