// Starts each service on a memory disk and on loopback, to see what it serves.
import { once } from "node:events";
import { createServer } from "node:net";
import { createStore, startHomeBaker } from "../../packages/baker/src/index.ts";
import { generatePrivateKey, utf8 } from "../../packages/crypto/src/index.ts";
import { BLANK_SIGNING_RECORD } from "../../packages/replica/src/index.ts";
import { serveInstrumentation } from "../../packages/runtime/src/instrumentation.ts";
import { registerProcessMetrics } from "../../packages/runtime/src/process-metrics.ts";
import { testContext } from "../../packages/testkit/src/context.ts";
import { freePort } from "../../packages/testkit/src/ports.ts";
import { until } from "../../packages/testkit/src/until.ts";
import {
  renderGenesis,
  renderNodeKey,
  renderValidatorKey,
} from "../../packages/types/src/index.ts";
import { newGenesis } from "../../services/cli/src/home/genesis.ts";
import { startRole } from "../../services/cli/src/roles.ts";
import { metricFacts, probeFacts, routeFacts } from "./served.mjs";
import { rpcServers } from "./watched-rpc.mjs";

const HOST = "127.0.0.1";

async function newHome(changes) {
  const context = testContext({ config: changes });
  const { config, disk } = context;
  const key = generatePrivateKey();
  const genesis = newGenesis("surface", [{ name: "only", publicKey: key.publicKey }]);
  const files = [
    [config.genesisFile, renderGenesis(genesis)],
    [config.nodeKeyFile, renderNodeKey(generatePrivateKey())],
    [config.privValidatorKeyFile, renderValidatorKey(key)],
    [config.privValidatorStateFile, BLANK_SIGNING_RECORD],
  ];
  for (const [path, text] of files) await disk.replace(path, utf8(text));
  return { context, genesis };
}

export async function serviceFacts() {
  // Stands for the bus and for the light client's primary, neither of which need answer.
  const mute = createServer((socket) => socket.destroy());
  await once(mute.listen(0, HOST), "listening");
  const nobody = `${HOST}:${mute.address().port}`;
  const facts = { routes: [], metrics: [] };

  async function inspect(name, context, start, isSettled = () => true) {
    const service = await start(context);
    await until(isSettled, `${name} to settle`);
    facts.routes.push(...routeFacts(name, rpcServers.pop()));
    facts.metrics.push(...metricFacts(context.metrics));
    await service.stop();
  }

  const { context: node } = await newHome({
    rpc: { unsafe: true },
    site: { natsUrl: `nats://${nobody}` },
  });
  const readiness = () => ({ ready: true });
  const port = await freePort();
  registerProcessMetrics(node.metrics, node.home, readiness);
  await serveInstrumentation({ host: HOST, port }, node.metrics, readiness);
  facts.routes.push(...(await probeFacts(`http://${HOST}:${port}`)));
  const hasTriedBus = () => node.logs.some(({ server }) => server === nobody);
  await inspect("gateway", node, (context) => startRole("node", context), hasTriedBus);

  const light = { primary: `http://${nobody}`, trustHeight: 1, trustHash: new Uint8Array(32) };
  await inspect("light-client", testContext({ config: { light } }), (context) =>
    startRole("light-client", context),
  );

  const baker = await newHome({});
  await createStore(baker.context.disk, baker.genesis);
  await inspect("baker", baker.context, startHomeBaker);
  mute.close();
  return facts;
}
