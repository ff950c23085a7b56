import { DEFAULT_DEADLINE_MS, type Endpoint } from "./call-rules.ts";
import type { CallOptions, Client, ServiceDefinition, StreamHandlers } from "./calls.ts";

/** Gives an endpoint the typed methods of its service. */
export function clientOf<Service extends ServiceDefinition>(
  service: Service,
  endpoint: Endpoint,
): Client<Service> {
  const methods = Object.entries(service.methods).map(([key, { requestStream }]) => [
    key,
    requestStream
      ? (handlers: StreamHandlers<unknown>) => endpoint.open(key, handlers)
      : (request: unknown, options?: CallOptions) =>
          endpoint.call(key, request, options?.deadlineMs ?? DEFAULT_DEADLINE_MS),
  ]);
  return Object.fromEntries(methods) as Client<Service>;
}
