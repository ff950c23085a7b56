import { checkServerIdentity, createSecureContext } from "node:tls";
import { ChannelCredentials, type ChannelOptions, Client, connectivityState } from "@grpc/grpc-js";
import { type Cancel, type Clock, formatHostPort, type HostPort } from "@quorate/runtime";
import type { SiteTls } from "../site-tls.ts";
import { COMMON_OPTIONS } from "./wire.ts";

/** A frozen process still accepts connections, and grpc-js would wait for its greeting for ever. */
const CONNECT_TIMEOUT_MS = 5000;
/** An attempt that has hung this long is abandoned, so that the name is resolved afresh. */
const START_OVER_MS = 20_000;

const CLIENT_OPTIONS: ChannelOptions = {
  ...COMMON_OPTIONS,
  "grpc.keepalive_permit_without_calls": 1,
  "grpc.initial_reconnect_backoff_ms": 100,
  "grpc.max_reconnect_backoff_ms": 1000,
  "grpc.dns_min_time_between_resolutions_ms": 1000,
  "grpc.service_config_disable_resolution": 1,
  "grpc.enable_http_proxy": 0,
  "grpc.enable_retries": 0,
  "grpc.use_local_subchannel_pool": 1,
  // Replies carry blocks, which the default of 64 KiB would let through a turn at a time.
  "grpc-node.flow_control_window": 4 * 1024 * 1024,
};

/** The connection to one address, with a limit on how long calls wait for it to be made. */
export class SiteChannel {
  client: Client;
  private connectingSinceMs: number | undefined;

  constructor(
    private readonly address: HostPort,
    private readonly tls: SiteTls | undefined,
    private readonly clock: Clock,
  ) {
    this.client = this.createClient();
  }

  /** Call before using `client`. `timedOut` is called, later, if no connection comes in time. */
  awaitConnection(timedOut: () => void): Cancel {
    const nowMs = this.clock.elapsedMs();
    const state = this.state();
    if (state === connectivityState.READY) {
      this.connectingSinceMs = undefined;
      return () => {};
    }
    if (state === connectivityState.IDLE || this.connectingSinceMs === undefined) {
      this.connectingSinceMs = nowMs;
    } else if (nowMs - this.connectingSinceMs > START_OVER_MS) {
      this.client.close();
      this.client = this.createClient();
      this.connectingSinceMs = nowMs;
    }
    return this.clock.after(this.connectingSinceMs + CONNECT_TIMEOUT_MS - nowMs, () => {
      if (this.state() !== connectivityState.READY) timedOut();
    });
  }

  private state(): connectivityState {
    return this.client.getChannel().getConnectivityState(false);
  }

  private createClient(): Client {
    const target = `dns:${formatHostPort(this.address)}`;
    if (!this.tls) return new Client(target, ChannelCredentials.createInsecure(), CLIENT_OPTIONS);
    const credentials = ChannelCredentials.createFromSecureContext(createSecureContext(this.tls), {
      checkServerIdentity: (_, certificate) => checkServerIdentity(this.address.host, certificate),
    });
    // grpc-js would send an IP address as the server name, which TLS forbids.
    const serverName = { "grpc.ssl_target_name_override": "quorate" };
    return new Client(target, credentials, { ...CLIENT_OPTIONS, ...serverName });
  }
}
