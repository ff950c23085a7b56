import type { Clock } from "@quorate/runtime";
import { asCallError, type Endpoint } from "../call-rules.ts";
import { CallError, type ServiceDefinition } from "../calls.ts";
import type { Directory } from "../directory.ts";
import type { Defer } from "../scheduler.ts";
import { LocalStream } from "./stream.ts";

/** Calls a service of this process. */
export function localEndpoint(
  service: ServiceDefinition,
  directory: Directory,
  clock: Clock,
  defer: Defer,
): Endpoint {
  return {
    call: (method, request, deadlineMs) =>
      new Promise((resolve, reject) => {
        const cancelDeadline = clock.after(deadlineMs, () => {
          const name = `${service.fullName}.${method}`;
          reject(new CallError("deadline", `${name} gave no answer within ${deadlineMs} ms`));
        });
        defer(() => {
          void directory
            .call(service, method, request)
            .then(resolve, (error) => reject(asCallError(error)))
            .then(cancelDeadline);
        });
      }),

    open(method, handlers) {
      const client = new LocalStream(defer);
      const server = client.other;
      client.handlers = handlers;
      defer(() => {
        try {
          server.handlers = directory.accept(service, method, server);
        } catch (error) {
          server.abort(asCallError(error));
        }
      });
      return client;
    },
  };
}
