import { openApplication } from "@quorate/apps";
import {
  type RunningService,
  readGenesis,
  readNodeKey,
  readValidatorKey,
  type ServiceContext,
} from "@quorate/runtime";
import { createPeerNetwork } from "@quorate/transport";
import { CHANNELS } from "./peers.ts";
import { checkConfig } from "./settings.ts";
import { startBaker } from "./start.ts";

/** A baker with the genesis, keys and application of its home, on real peer links. */
export async function startHomeBaker(context: ServiceContext): Promise<RunningService> {
  checkConfig(context);
  const genesis = await readGenesis(context);
  const { chainId } = genesis;
  context.metrics.setDefaultLabels({ chain_id: chainId });
  const [key, nodeKey] = [await readValidatorKey(context), await readNodeKey(context)];
  const options = { chainId, nodeKey, channels: CHANNELS, site: undefined };
  const network = createPeerNetwork(options, context);
  const { application, close } = await openApplication(context.config.proxyApp, context.disk);
  const baker = await startBaker(context, { genesis, key, network, application });
  return { readiness: baker.readiness, stop: () => baker.stop().finally(close) };
}
