import { type Clock, type Logger, messageOf } from "@quorate/runtime";
import { argumentsFromJson, argumentsFromUrl, type ParamList } from "./arguments.ts";
import { errorText, RpcError } from "./errors.ts";
import type { Exchange } from "./exchange.ts";
import { HeavyCalls } from "./heavy-calls.ts";
import type { RpcMetrics, Tally } from "./metrics.ts";
import { type Call, UrlParams } from "./requests.ts";
import { JsonText, type Route, type Routes } from "./route.ts";

export interface Answer {
  /** Empty for a notification. */
  readonly text: string;
  readonly error: RpcError | undefined;
}

interface Entry {
  readonly route: Route;
  readonly params: ParamList;
  readonly tally: Tally;
}

const UNKNOWN = "unknown";

/** Runs calls, however they arrived. */
export class Dispatcher {
  /** A map, so that `constructor` and `__proto__` are names like any other. */
  private readonly entries = new Map<string, Entry>();
  private readonly unknown: Tally;
  private readonly heavyCalls: HeavyCalls;

  constructor(
    routes: Routes,
    metrics: RpcMetrics,
    clock: Clock,
    private readonly logger: Logger,
  ) {
    for (const [name, route] of Object.entries(routes)) {
      const params = Object.entries(route.params ?? {});
      this.entries.set(name, { route, params, tally: metrics.tally(name) });
    }
    this.unknown = metrics.tally(UNKNOWN);
    this.heavyCalls = new HeavyCalls(clock);
  }

  labelOf(call: Call): string {
    return this.entries.has(call.method) ? call.method : UNKNOWN;
  }

  isLight(call: Call): boolean {
    return this.entries.get(call.method)?.route.weight === "light";
  }

  /** Never rejects. The exchange is charged for the answer's text. */
  async answer(call: Call, exchange: Exchange): Promise<Answer> {
    const entry = this.entries.get(call.method);
    let text = "";
    let error: RpcError | undefined;
    try {
      if (!entry) throw call.fault ?? new RpcError("", "method-not-found");
      const result = await this.run(entry, call.params, exchange);
      const json = result instanceof JsonText ? result.text : JSON.stringify(result);
      if (call.id !== undefined) text = `{"jsonrpc":"2.0","id":${call.id},"result":${json}}`;
      entry.tally.ok++;
    } catch (thrown) {
      error = this.asRpcError(thrown, call.method);
      if (call.id !== undefined) text = errorText(call.id, error);
      (entry?.tally ?? this.unknown).error++;
    }
    exchange.hold("answerBytes", text.length);
    return { text, error };
  }

  private run({ route, params }: Entry, given: unknown, exchange: Exchange): unknown {
    if (exchange.gone) throw new RpcError("the client has gone");
    const args =
      given instanceof UrlParams
        ? argumentsFromUrl(params, given.query)
        : argumentsFromJson(params, given);
    if (route.weight !== "heavy") return route.handle(args, exchange);
    return this.heavyCalls.run(exchange, () => route.handle(args, exchange));
  }

  private asRpcError(error: unknown, route: string): RpcError {
    if (error instanceof RpcError) return error;
    this.logger.error({ err: error, route }, "a route failed");
    return new RpcError(messageOf(error));
  }
}
