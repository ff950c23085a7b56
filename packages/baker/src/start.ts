import { type RpcServer, startRpcServer } from "@quorate/rpc";
import type { RunningService, ServiceContext } from "@quorate/runtime";
import { Baker, type BakerPorts } from "./baker.ts";
import { bakerRoutes } from "./routes.ts";
import { checkGenesis } from "./settings.ts";
import { openStore } from "./store.ts";

export interface RunningBaker extends RunningService {
  /** Of its JSON-RPC. */
  readonly url: string;
}

export async function startBaker(
  context: ServiceContext,
  ports: BakerPorts,
): Promise<RunningBaker> {
  const { rpc } = context.config;
  checkGenesis(ports.genesis);
  const store = await openStore(context.disk, ports.genesis);
  let baker: Baker | undefined;
  let server: RpcServer | undefined;
  async function stop(): Promise<void> {
    await server?.stop();
    await baker?.stop();
    await store.close();
  }

  try {
    baker = new Baker(context, ports, store);
    await baker.start();
    const routes = bakerRoutes(baker, rpc);
    const options = { address: rpc.laddr, routes, limits: rpc, cors: rpc, tls: rpc.tls };
    server = await startRpcServer(options, context);
    context.logger.info({ url: server.url }, "serving JSON-RPC");
    return { url: server.url, readiness: baker.readiness.bind(baker), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
