import { type Clock, type Logger, messageOf } from "@quorate/runtime";
import { argumentsFromJson, argumentsFromUrl, type ParamList } from "./arguments.ts";
import type { CallRates } from "./call-rates.ts";
import { errorText, RpcError } from "./errors.ts";
import type { Exchange } from "./exchange.ts";
import { HeavyCalls } from "./heavy-calls.ts";
import type { RpcMetrics, Tally } from "./metrics.ts";
import { type Call, UrlParams } from "./requests.ts";
import { type Arguments, JsonText, type Params, type Route, type Routes } from "./route.ts";

export interface Answer {
  /** Empty for a notification. */
  readonly text: string;
  readonly error: RpcError | undefined;
}

/** A call with its route found and its arguments read, or with the reason why not. */
export interface BoundCall {
  readonly id: Call["id"];
  /** The route's name, or a fixed word. */
  readonly label: string;
  readonly tally: Tally;
  readonly isLight: boolean;
  readonly target: { readonly route: Route; readonly args: Arguments<Params> } | RpcError;
}

interface Entry {
  readonly route: Route;
  readonly params: ParamList;
  readonly tally: Tally;
  readonly needsSocket: boolean;
}

const UNKNOWN = "unknown";

/** Runs calls, however they arrived. */
export class Dispatcher {
  /** A map, so that `constructor` and `__proto__` are names like any other. */
  private readonly entries = new Map<string, Entry>();
  private readonly unknown: Tally;
  private readonly heavyCalls: HeavyCalls;

  constructor(
    { routes, socketRoutes = {} }: { readonly routes: Routes; readonly socketRoutes?: Routes },
    metrics: RpcMetrics,
    clock: Clock,
    private readonly rates: CallRates,
    private readonly logger: Logger,
  ) {
    for (const [name, route] of Object.entries({ ...routes, ...socketRoutes })) {
      const params = Object.entries(route.params ?? {});
      this.entries.set(name, {
        route,
        params,
        tally: metrics.tally(name),
        needsSocket: name in socketRoutes,
      });
    }
    this.unknown = metrics.tally(UNKNOWN);
    this.heavyCalls = new HeavyCalls(clock);
  }

  /** For a WebSocket's call, which is charged here so that a refusal has the call's id. */
  bind(call: Call, address: string | undefined): BoundCall {
    const bound = this.bindTo(this.entries.get(call.method), call);
    const refusal = this.rates.admit(address);
    return refusal ? { ...bound, target: refusal } : bound;
  }

  /** For a call by HTTP, where the whole request has been charged for. */
  bindHttp(call: Call): BoundCall {
    const entry = this.entries.get(call.method);
    return this.bindTo(entry?.needsSocket ? undefined : entry, call);
  }

  /** Parsed JSON can take thirty times its text's memory, so nothing of it is kept but arguments. */
  private bindTo(entry: Entry | undefined, { id, method, params, fault }: Call): BoundCall {
    if (!entry) {
      const target = fault ?? new RpcError("", "method-not-found");
      return { id, label: UNKNOWN, tally: this.unknown, isLight: true, target };
    }
    let target: BoundCall["target"];
    try {
      const args =
        params instanceof UrlParams
          ? argumentsFromUrl(entry.params, params.query)
          : argumentsFromJson(entry.params, params);
      target = { route: entry.route, args };
    } catch (error) {
      target = this.asRpcError(error, method);
    }
    return {
      id,
      label: method,
      tally: entry.tally,
      isLight: entry.route.weight === "light",
      target,
    };
  }

  /** Never rejects. The exchange is charged for the answer's text. */
  async answer({ id, label, tally, target }: BoundCall, exchange: Exchange): Promise<Answer> {
    let text = "";
    let error: RpcError | undefined;
    try {
      const result = await this.run(target, exchange);
      const json = result instanceof JsonText ? result.text : JSON.stringify(result);
      if (id !== undefined) text = `{"jsonrpc":"2.0","id":${id},"result":${json}}`;
      tally.ok++;
    } catch (thrown) {
      error = this.asRpcError(thrown, label);
      // Over a WebSocket, CometBFT has no code of its own for a wrong parameter.
      if (exchange.message && error.kind === "invalid-params") error = new RpcError(error.message);
      if (id !== undefined) text = errorText(id, error);
      tally.error++;
    }
    exchange.hold("answerBytes", text.length);
    return { text, error };
  }

  private run(target: BoundCall["target"], exchange: Exchange): unknown {
    if (target instanceof RpcError) throw target;
    if (exchange.gone) throw new RpcError("the client has gone");
    const { route, args } = target;
    if (route.weight !== "heavy") return route.handle(args, exchange);
    return this.heavyCalls.run(exchange, () => route.handle(args, exchange));
  }

  private asRpcError(error: unknown, route: string): RpcError {
    if (error instanceof RpcError) return error;
    this.logger.error({ err: error, route }, "a route failed");
    return new RpcError(messageOf(error));
  }
}
