import { type Clock, systemClock } from "@quorate/runtime";
import { clientOf } from "../client.ts";
import { Directory } from "../directory.ts";
import { createScheduler } from "../scheduler.ts";
import type { Site } from "../site.ts";
import { createLocalBus } from "./bus.ts";
import { localEndpoint } from "./endpoint.ts";

/**
 * A whole site within this process, for tests and simulations: nothing is encoded, copied or logged.
 * Messages arrive even while the clock stands still; only deadlines need it to move.
 */
export function createLocalSite(options: { clock?: Clock } = {}): Site {
  const { clock = systemClock } = options;
  const ignore = (): void => {};
  const defer = createScheduler(clock, ignore);
  const directory = new Directory();
  return {
    serve: (service, implementation) => directory.add(service, implementation),
    connect: (service) => clientOf(service, localEndpoint(service, directory, clock, defer)),
    bus: createLocalBus(defer, { dropped: ignore, handlerFailed: ignore }),
  };
}
