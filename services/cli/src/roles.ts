import type { Application } from "@quorate/abci";
import {
  composeServices,
  type EmbeddableService,
  type Readiness,
  type RunningService,
  readGenesis,
  type ServiceContext,
  type SiteConfig,
  type StartService,
  UserError,
} from "@quorate/runtime";
import type { Site } from "@quorate/transport";
import { isPresent } from "./home/files.ts";

type ReplicaRole = "node" | "validator" | "sentry";

/** What a process runs. Each is also a command. */
export type Role = ReplicaRole | EmbeddableService | "light-client";

type StartInSite = (context: ServiceContext, site: Site) => Promise<RunningService>;

// Loaded on demand, so that a process pays in memory only for the services that it runs.
const EMBEDDABLE: Readonly<Record<EmbeddableService, StartInSite>> = {
  mempool: async (...args) => (await import("@quorate/mempool")).startMempool(...args),
  evidence: async (...args) => (await import("@quorate/evidence")).startEvidence(...args),
  "rpc-gateway": async (...args) => (await import("@quorate/rpc-gateway")).startGateway(...args),
};

const READY: Readiness = { ready: true };

function isLone(role: Role): role is EmbeddableService {
  return role in EMBEDDABLE;
}

function checkLoneConfig(role: EmbeddableService, site: SiteConfig): void {
  if (role !== "rpc-gateway" && site.laddr === undefined) {
    throw new UserError(`site.laddr is not set: ${role} needs an address to serve its site on`);
  }
  if (role !== "mempool" && site.replicas.length === 0) {
    throw new UserError(`site.replicas is not set: ${role} needs the site.laddr of a replica`);
  }
}

function warnOfGaps(role: Role, { config: { site }, logger }: ServiceContext): void {
  if (role === "rpc-gateway" && site.mempool === undefined) {
    logger.warn("site.mempool is not set, so this gateway takes no transactions");
  }
  if ((role === "mempool" || role === "evidence") && site.natsUrl === undefined) {
    logger.warn("site.nats_url is not set, so nothing passes to or from other sites");
  }
  if (role !== "node" && role !== "sentry" && site.embed?.length) {
    logger.warn("site.embed is ignored: only `quorate node` and `quorate sentry` embed services");
  }
}

/** A replica labels its own metrics. A mempool or an evidence service can run without a genesis. */
async function labelMetrics(context: ServiceContext): Promise<void> {
  const { instrumentation, genesisFile } = context.config;
  if (!instrumentation.laddr || !isPresent(genesisFile)) return;
  context.metrics.setDefaultLabels({ chain_id: (await readGenesis(context)).chainId });
}

function embeddedBy(role: ReplicaRole, { embed }: SiteConfig): readonly EmbeddableService[] {
  if (role === "validator") return [];
  return embed ?? (role === "node" ? ["mempool", "evidence", "rpc-gateway"] : []);
}

async function startWithApplication(
  name: "validator" | "sentry",
  context: ServiceContext,
  site: Site,
  embedded: Application | undefined,
): Promise<RunningService> {
  const { chooseApplication } = await import("./application.ts");
  const start =
    name === "sentry"
      ? (await import("@quorate/sentry")).startSentry
      : (await import("@quorate/validator")).startValidator;
  if (embedded) return start(context, site, embedded);
  const { application, close } = await chooseApplication(context);
  const replica = await start(context, site, application).catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return { readiness: () => replica.readiness(), stop: () => replica.stop().finally(close) };
}

/** In starting order: the replica dials the pools, and the gateway needs them all. */
function servicesOf(
  role: ReplicaRole | EmbeddableService,
  config: SiteConfig,
  site: Site,
  embedded: Application | undefined,
): Record<string, StartService> {
  const wanted = isLone(role) ? [role] : embeddedBy(role, config);
  const services: Record<string, StartService> = {};
  function addIfWanted(name: EmbeddableService): void {
    if (wanted.includes(name)) services[name] = (context) => EMBEDDABLE[name](context, site);
  }
  addIfWanted("mempool");
  addIfWanted("evidence");
  if (!isLone(role)) {
    const name = role === "sentry" ? "sentry" : "validator";
    services[name] = (context) => startWithApplication(name, context, site, embedded);
  }
  addIfWanted("rpc-gateway");
  return services;
}

/** An `embedded` application takes the place of the one that `proxy_app` names. */
export async function startRole(
  role: Role,
  context: ServiceContext,
  embedded?: Application,
): Promise<RunningService> {
  if (role === "light-client") {
    return (await import("@quorate/light-client")).startLightClient(context);
  }
  if (isLone(role)) {
    checkLoneConfig(role, context.config.site);
    await labelMetrics(context);
  }
  warnOfGaps(role, context);
  const site = await (await import("@quorate/transport")).openSite(context);
  // Consensus and reads go on without NATS, but these two are cut off from other sites.
  const needsBus = role === "mempool" || role === "evidence";
  return composeServices(context, {
    site: async () => ({
      readiness: () => (needsBus ? site.readiness() : READY),
      stop: () => site.close(),
    }),
    ...servicesOf(role, context.config.site, site, embedded),
  });
}
