import type { Routes } from "@quorate/rpc";
import type { HostPort, Readiness, ServiceContext } from "@quorate/runtime";
import type { Site } from "@quorate/transport";
import type { ReplicaWatch } from "../replica-watch.ts";

export interface Surroundings {
  readonly context: ServiceContext;
  readonly site: Site;
  readonly watch: ReplicaWatch;
  /** Where the gateway listens, once it does. */
  address(): HostPort;
}

/** One of the gateway's jobs. */
export interface Part {
  readonly routes: Routes;
  /** Served only over a WebSocket. */
  readonly socketRoutes?: Routes;
  readiness?(): Readiness;
  /** Tells waiting clients why they get no answer, while their connections are still open. */
  dismiss?(): void;
  stop?(): void | Promise<void>;
}
