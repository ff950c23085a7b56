import { ChainDefinition } from "@quorate/proto/chain";
import { DialDefinition } from "@quorate/proto/dial";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { type HostPort, type Readiness, readTlsFiles, type SiteConfig } from "@quorate/runtime";
import type { Bus } from "./bus.ts";
import type { Endpoint } from "./call-rules.ts";
import type { ServiceDefinition } from "./calls.ts";
import { clientOf } from "./client.ts";
import type { TransportContext } from "./context.ts";
import { Directory } from "./directory.ts";
import { GrpcEndpoint } from "./grpc/endpoint.ts";
import { failover } from "./grpc/failover.ts";
import { FreshestReplica } from "./grpc/freshest.ts";
import { startSiteServer } from "./grpc/server.ts";
import { type BusEvents, createLocalBus } from "./local/bus.ts";
import { localEndpoint } from "./local/endpoint.ts";
import { counter } from "./metrics.ts";
import { NatsBus, parseNatsUrl } from "./nats/bus.ts";
import { createScheduler } from "./scheduler.ts";
import type { Site } from "./site.ts";
import { createLogThrottle } from "./throttle.ts";

export interface OpenSite extends Site {
  /** Not ready while a configured NATS server is out of reach. Calls work regardless. */
  readiness(): Readiness;
  close(): Promise<void>;
}

/** Joins this process to its site, as `config.site` describes. Waits for no other process. */
export async function openSite(context: TransportContext): Promise<OpenSite> {
  const { clock, logger } = context;
  const config = context.config.site;
  const natsUrl = config.natsUrl === undefined ? undefined : parseNatsUrl(config.natsUrl);
  const tls = config.tls && readTlsFiles("site", config.tls);
  const events = busEvents(context);
  const defer = createScheduler(clock, events.handlerFailed);
  const directory = new Directory();
  const server =
    config.laddr && (await startSiteServer(config.laddr, tls, { directory, defer, logger }));
  const localBus = createLocalBus(defer, events);
  const nats = natsUrl && new NatsBus(natsUrl, tls, events, context);
  const endpoints = new Map<string, Endpoint>();
  const remotes: GrpcEndpoint[] = [];

  function createEndpoint(service: ServiceDefinition): Endpoint {
    const found = addressesOf(service, config).map(
      (address) => new GrpcEndpoint(service, address, tls, clock, defer),
    );
    remotes.push(...found);
    const isChain = service.fullName === ChainDefinition.fullName;
    if (found.length > 1 && isChain) return new FreshestReplica(found, site, clock);
    if (found.length > 1) return failover(found, clock);
    return found[0] ?? localEndpoint(service, directory, clock, defer);
  }

  const site: OpenSite = {
    serve(service, implementation) {
      server?.expose(service);
      return directory.add(service, implementation);
    },
    connect(service) {
      const endpoint = endpoints.get(service.fullName) ?? createEndpoint(service);
      endpoints.set(service.fullName, endpoint);
      return clientOf(service, endpoint);
    },
    // Services that share this process hear each other even while NATS is away.
    bus: nats ? joinBuses([localBus, nats]) : localBus,
    readiness: () => nats?.readiness() ?? { ready: true },
    async close() {
      directory.clear();
      for (const remote of remotes) remote.close();
      await Promise.all([server?.close(), nats?.close()]);
    },
  };
  return site;
}

function addressesOf({ fullName }: ServiceDefinition, config: SiteConfig): readonly HostPort[] {
  if (fullName === ChainDefinition.fullName) return config.replicas;
  if (fullName === DialDefinition.fullName) return config.replicas;
  if (fullName === MempoolDefinition.fullName && config.mempool) return [config.mempool];
  if (fullName === EvidencePoolDefinition.fullName && config.evidence) return [config.evidence];
  return [];
}

function joinBuses(buses: readonly Bus[]): Bus {
  return {
    publish(topic, message) {
      for (const bus of buses) bus.publish(topic, message);
    },
    subscribe(topic, handler) {
      const cancels = buses.map((bus) => bus.subscribe(topic, handler));
      return () => {
        for (const cancel of cancels) cancel();
      };
    },
  };
}

function busEvents({ clock, logger, metrics }: TransportContext): BusEvents {
  const mayLog = createLogThrottle(clock);
  const drops = counter(
    metrics,
    "quorate_bus_dropped_messages_total",
    "Announcements that this process dropped.",
    ["subject", "reason"],
  );
  return {
    dropped(subject, reason) {
      drops.inc({ subject, reason });
      if (reason === "disconnected" || !mayLog()) return;
      logger.warn({ subject, reason }, "dropped an announcement");
    },
    handlerFailed(err) {
      if (mayLog()) logger.error({ err }, "a handler of the site's messages failed");
    },
  };
}
