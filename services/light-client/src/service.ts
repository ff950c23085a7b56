import { setMaxListeners } from "node:events";
import { Panel, RpcProvider, witnessWarnings } from "@quorate/light";
import { startRpcServer } from "@quorate/rpc";
import { type RunningService, type ServiceContext, UserError } from "@quorate/runtime";
import { Checker, type Sources } from "./checker.ts";
import { EventFeed } from "./event-feed.ts";
import { Follower } from "./follower.ts";
import { raiseAlarm } from "./fork-report.ts";
import { createMetrics } from "./metrics.ts";
import { acceptNewRevision } from "./new-revision.ts";
import { proxyRoutes } from "./routes/index.ts";
import { planStart } from "./start-plan.ts";
import { TrustedStore } from "./trusted-store.ts";
import { VerifiedChain } from "./verified-chain.ts";

/** Short first pauses, since a witness is often milliseconds behind, and under two seconds in all. */
const RETRIES = { attempts: 6, firstPauseMs: 50 };

function sourcesOf({ config: { light }, clock, logger }: ServiceContext): Sources {
  if (light.primary === undefined) {
    throw new UserError("light.primary is not set: give the RPC address of a node to follow");
  }
  const nanoseconds = (durationMs: number): bigint => BigInt(Math.round(durationMs * 1e6));
  return {
    panel: new Panel(
      new RpcProvider(light.primary, RETRIES),
      light.witnesses.map((url) => new RpcProvider(url, RETRIES)),
      (notice) => logger.warn("%s", notice),
    ),
    options: {
      trustingPeriodNs: nanoseconds(light.trustingPeriodMs),
      clockDriftNs: nanoseconds(light.clockDriftMs),
      trustLevel: light.trustLevel,
      mode: light.mode,
      now: () => clock.now(),
    },
  };
}

async function serve(
  context: ServiceContext,
  sources: Sources,
  store: TrustedStore,
): Promise<RunningService> {
  const { config, logger } = context;
  await acceptNewRevision(context, sources, store);
  const plan = await planStart(context, store, sources.options);
  const stopping = new AbortController();
  // Every request to a provider listens, and the limiter bounds those.
  setMaxListeners(0, stopping.signal);
  const metrics = createMetrics(context.metrics);
  metrics.trustingPeriod.set(config.light.trustingPeriodMs / 1000);
  let alarm: Promise<void> | undefined;
  const checker = new Checker(context, sources, store, metrics, (fork) => {
    alarm = raiseAlarm(fork, context, sources.options, stopping.signal).catch((error) =>
      context.fail(error),
    );
  });
  const parts = { context, store, checker, metrics, signal: stopping.signal };
  const follower = new Follower(parts, plan);
  const chain = new VerifiedChain(parts, follower);
  const feed = new EventFeed(chain, context, stopping.signal);
  const { rpc } = config;
  const server = await startRpcServer(
    {
      address: config.light.laddr,
      ...proxyRoutes(chain, feed, config),
      limits: rpc,
      cors: rpc,
      tls: rpc.tls,
    },
    context,
  );
  const { primary, witnesses } = sources.panel;
  logger.info({ url: server.url, primary: primary.name }, "serving verified answers");
  for (const warning of witnessWarnings(primary, witnesses)) {
    logger.warn("%s", warning);
  }
  void follower.follow();

  async function stop(): Promise<void> {
    stopping.abort(new Error("the light client is stopping"));
    await Promise.all([server.stop(), follower.stop(), chain.settled(), feed.stopped()]);
    await alarm;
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
