import type { Cancel } from "@quorate/runtime";
import type { Bus } from "./bus.ts";
import type { Client, Implementation, ServiceDefinition } from "./calls.ts";

/** A service's channels to the rest of its site, whether that runs in this process or in others. */
export interface Site {
  /** Cancelling closes the service's open streams, and makes later calls `unavailable`. */
  serve<Service extends ServiceDefinition>(
    service: Service,
    implementation: Implementation<Service>,
  ): Cancel;
  /** Never fails: while the service is away, or not yet served, each call is `unavailable`. */
  connect<Service extends ServiceDefinition>(service: Service): Client<Service>;
  readonly bus: Bus;
}
