import {
  ChannelCredentials,
  type ChannelOptions,
  Client,
  connectivityState,
  type ServiceError,
  status,
} from "@grpc/grpc-js";
import { messageOf } from "@quorate/runtime";
import type { AbciAddress } from "../address.ts";
import { type Broken, type Call, type Connection, nameOf } from "../calls.ts";
import { ApplicationAway, ApplicationException, ProtocolError } from "../errors.ts";
import { asIs, COMMON_OPTIONS, decode, encode, METHODS, pathOf, targetOf } from "./wire.ts";

/** grpc-js would wait for a silent server's greeting for ever. */
const CONNECT_TIMEOUT_MS = 5000;

/**
 * grpc-js sets no TCP keepalive, so only a write finds a host that has vanished without closing. It
 * also closes a channel that has not been used for 30 minutes, as the snapshots' seldom is.
 */
const PROBE_EVERY_MS = 10_000;
const EMPTY_ECHO = Buffer.alloc(0);

// No keepalive pings: Go's servers hang up on a client that sends one within five minutes.
const OPTIONS: ChannelOptions = {
  ...COMMON_OPTIONS,
  "grpc.enable_http_proxy": 0,
  "grpc.enable_retries": 0,
  "grpc.service_config_disable_resolution": 1,
  "grpc.use_local_subchannel_pool": 1,
  "grpc-node.flow_control_window": 4 * 1024 * 1024,
};

/** grpc-js also says INTERNAL of some broken connections. */
function isLoss({ code, details }: ServiceError): boolean {
  if (code === status.INTERNAL) return /RST_STREAM|Write error|Failed to start/.test(details);
  return code === status.UNAVAILABLE || code === status.CANCELLED;
}

/**
 * grpc-js would reconnect unseen, perhaps to an application that has lost its state. So this
 * connection is broken as soon as its channel stops being ready.
 */
export class GrpcConnection implements Connection {
  readonly #client: Client;
  readonly #rejects = new Set<(why: Error) => void>();
  readonly #cancels = new Set<{ cancel(): void }>();
  readonly #probing = setInterval(() => this.#probe(), PROBE_EVERY_MS).unref();
  #lastProbe: { cancel(): void } | undefined;
  #hasConnected = false;

  constructor(
    address: AbciAddress,
    private readonly broken: Broken,
  ) {
    this.#client = new Client(targetOf(address), ChannelCredentials.createInsecure(), OPTIONS);
    this.#watch(Date.now() + CONNECT_TIMEOUT_MS);
  }

  ask(call: Call, request: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const { requestType, responseType } = METHODS[call];
      const bytes = encode(requestType, request);
      this.#rejects.add(reject);
      if (this.#isLost()) return this.#reportLoss();
      const sent = this.#client.makeUnaryRequest(pathOf(call), asIs, asIs, bytes, (error, got) => {
        this.#cancels.delete(sent);
        if (error && (isLoss(error) || this.#isLost())) return this.#reportLoss(error.details);
        try {
          if (error) reject(new ApplicationException(error.message));
          else resolve(decode(responseType, got as Buffer));
          this.#rejects.delete(reject);
        } catch (cause) {
          const what = `the application's answer to ${nameOf(call)}`;
          this.broken(new ProtocolError(`${what} is illegal: ${messageOf(cause)}`));
        }
      });
      this.#cancels.add(sent);
    });
  }

  close(why: Error): void {
    for (const reject of this.#rejects) reject(why);
    for (const sent of this.#cancels) sent.cancel();
    this.#lastProbe?.cancel();
    clearInterval(this.#probing);
    this.#client.close();
  }

  /** The answer does not matter: an application may be busy for long, and a loss shows in the state. */
  #probe(): void {
    if (this.#state() !== connectivityState.READY) return;
    this.#lastProbe?.cancel();
    this.#lastProbe = this.#client.makeUnaryRequest(
      pathOf("echo"),
      asIs,
      asIs,
      EMPTY_ECHO,
      () => {},
    );
  }

  #state(): connectivityState {
    return this.#client.getChannel().getConnectivityState(false);
  }

  #isLost(): boolean {
    return this.#hasConnected && this.#state() !== connectivityState.READY;
  }

  #reportLoss(why = "it closed the connection"): void {
    this.broken(new ApplicationAway(why));
  }

  #watch(connectByMs: number): void {
    const state = this.#state();
    if (state === connectivityState.SHUTDOWN) return;
    this.#hasConnected ||= state === connectivityState.READY;
    const deadline = this.#hasConnected ? Number.POSITIVE_INFINITY : connectByMs;
    this.#client.getChannel().watchConnectivityState(state, deadline, (timedOut) => {
      if (this.#hasConnected) this.#reportLoss();
      else if (timedOut) this.#reportLoss("connecting timed out");
      else this.#watch(connectByMs);
    });
  }
}
