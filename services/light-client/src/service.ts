import { setMaxListeners } from "node:events";
import { RpcProvider, witnessWarnings } from "@quorate/light";
import { startRpcServer } from "@quorate/rpc";
import { type RunningService, type ServiceContext, UserError } from "@quorate/runtime";
import { Checker, type Sources } from "./checker.ts";
import { Follower } from "./follower.ts";
import { createMetrics } from "./metrics.ts";
import { lightRoutes } from "./routes.ts";
import { planStart } from "./start-plan.ts";
import { STORE_PATH, TrustedStore } from "./trusted-store.ts";
import { VerifiedChain } from "./verified-chain.ts";

/** Clients wait for these, and the next refresh tries again anyway. */
const PRIMARY_RETRIES = { attempts: 3, firstPauseMs: 100 };
/** Short first pauses, since a witness is often milliseconds behind the primary. */
const WITNESS_RETRIES = { attempts: 7, firstPauseMs: 25 };
/** Lets a distant witness have its say, and keeps a dead one from stalling the rest for long. */
const WITNESS_GRACE_MS = 2000;

function sourcesOf({ config: { light }, clock }: ServiceContext): Sources {
  if (light.primary === undefined) {
    throw new UserError("light.primary is not set: give the RPC address of a node to follow");
  }
  const nanoseconds = (durationMs: number): bigint => BigInt(Math.round(durationMs * 1e6));
  return {
    primary: new RpcProvider(light.primary, PRIMARY_RETRIES),
    witnesses: {
      providers: light.witnesses.map((url) => new RpcProvider(url, WITNESS_RETRIES)),
      graceMs: WITNESS_GRACE_MS,
    },
    options: {
      trustingPeriodNs: nanoseconds(light.trustingPeriodMs),
      clockDriftNs: nanoseconds(light.clockDriftMs),
      trustLevel: light.trustLevel,
      now: () => clock.now(),
    },
  };
}

async function serve(
  context: ServiceContext,
  sources: Sources,
  store: TrustedStore,
): Promise<RunningService> {
  const { config, disk, logger } = context;
  const plan = planStart(config.light, store, sources.options, disk.locate(STORE_PATH));
  const stopping = new AbortController();
  // Every request to a provider listens, and the limiter bounds those.
  setMaxListeners(0, stopping.signal);
  const metrics = createMetrics(context.metrics);
  const checker = new Checker(context, sources, store, metrics);
  const parts = { context, store, checker, metrics, signal: stopping.signal };
  const follower = new Follower(parts, plan);
  const chain = new VerifiedChain(parts, follower);
  const server = await startRpcServer(
    { address: config.light.laddr, routes: lightRoutes(chain, config), limits: config.rpc },
    context,
  );
  logger.info({ url: server.url, primary: sources.primary.name }, "serving verified headers");
  for (const warning of witnessWarnings(sources.primary, sources.witnesses.providers)) {
    logger.warn("%s", warning);
  }
  void follower.follow();

  async function stop(): Promise<void> {
    stopping.abort(new Error("the light client is stopping"));
    await Promise.all([server.stop(), follower.stop(), chain.settled()]);
    await store.close();
  }

  let stopped: Promise<void> | undefined;
  return { readiness: () => follower.readiness(), stop: () => (stopped ??= stop()) };
}

/** Resolves once it listens. It is ready once it has verified the primary's latest header. */
export async function startLightClient(context: ServiceContext): Promise<RunningService> {
  const sources = sourcesOf(context);
  const store = await TrustedStore.open(context.disk, sources.options.trustingPeriodNs);
  try {
    return await serve(context, sources, store);
  } catch (error) {
    await store.close();
    throw error;
  }
}
