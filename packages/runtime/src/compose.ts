import type { Readiness, RunningService, ServiceContext } from "./service.ts";

export type StartService = (context: ServiceContext) => Promise<RunningService>;

interface Started {
  readonly name: string;
  readonly service: RunningService;
}

/** Stops every service, even when some fail to stop, and returns those failures. */
async function stopInReverse(started: readonly Started[]): Promise<unknown[]> {
  const failures: unknown[] = [];
  for (const { service } of started.toReversed()) {
    try {
      await service.stop();
    } catch (error) {
      failures.push(error);
    }
  }
  return failures;
}

function readinessOfAll(started: readonly Started[]): Readiness {
  const reasons = started.flatMap(({ name, service }) => {
    const state = service.readiness();
    return state.ready ? [] : [`${name}: ${state.why}`];
  });
  return reasons.length === 0 ? { ready: true } : { ready: false, why: reasons.join("; ") };
}

/** Makes one service of several, which start in the order given and stop in reverse. */
export async function composeServices(
  context: ServiceContext,
  services: Readonly<Record<string, StartService>>,
): Promise<RunningService> {
  const started: Started[] = [];
  try {
    for (const [name, start] of Object.entries(services)) {
      const logger = context.logger.child({ service: name });
      started.push({ name, service: await start({ ...context, logger }) });
    }
  } catch (error) {
    for (const err of await stopInReverse(started)) {
      context.logger.error({ err }, "a service failed to stop");
    }
    throw error;
  }

  async function stop(): Promise<void> {
    const failures = await stopInReverse(started);
    if (failures.length > 0)
      throw failures.length === 1 ? failures[0] : new AggregateError(failures);
  }

  let stopping: Promise<void> | undefined;
  return { readiness: () => readinessOfAll(started), stop: () => (stopping ??= stop()) };
}
