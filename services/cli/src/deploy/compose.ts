import { BLANK_SIGNING_RECORD } from "@quorate/replica";
import { LOOPBACK } from "../devnet/plan.ts";
import { readAsset, toYaml } from "./assets.ts";
import { composeMonitoring } from "./compose-monitoring.ts";
import { hardened } from "./compose-service.ts";
import type { Deployment, Files } from "./deployment.ts";
import { HOME, type Home } from "./homes.ts";
import { type Container, PORTS } from "./members.ts";

const NATS_IMAGE = "nats:2.10-alpine";

function readinessCheck(): object {
  const url = `http://${LOOPBACK}:${PORTS.metrics}/ready`;
  const script = `fetch("${url}").then(({ ok }) => process.exit(ok ? 0 : 1))`;
  return { test: ["CMD", "node", "-e", script], interval: "10s", timeout: "5s" };
}

/** As in a local network: site N's gateway is on the base port plus N, and the light client follows. */
export function publishedRpcPort({ site }: Container, { flags, layout }: Deployment): number {
  return flags.basePort + (site ?? layout.validators);
}

/** A public site's sentries follow its gateway. */
export function publishedPeerPort(sentry: Container, { flags, members }: Deployment): number {
  return flags.basePort + 1 + members.filter(({ role }) => role === "sentry").indexOf(sentry);
}

function publishedPorts(member: Container, deployment: Deployment): string[] {
  const { rpc, p2p } = member.listens;
  if (rpc) return [`${LOOPBACK}:${publishedRpcPort(member, deployment)}:${rpc.port}`];
  return p2p && deployment.isPublic ? [`${publishedPeerPort(member, deployment)}:${p2p.port}`] : [];
}

/** A site's own network has no way out. Only those that listen for outsiders join another. */
function networksOf({ site, group, listens }: Container): string[] {
  return [
    site === null ? [] : group,
    listens.p2p ? "peers" : [],
    listens.rpc ? "clients" : [],
  ].flat();
}

function serviceOf({ member, secrets }: Home, deployment: Deployment): object {
  const { name, role } = member;
  const common = { ...hardened(), networks: networksOf(member) };
  if (role === "nats") {
    return {
      image: NATS_IMAGE,
      entrypoint: ["nats-server"],
      command: ["--config", "/etc/nats/config/nats.conf"],
      volumes: [`./${name}:/etc/nats:ro`],
      ...common,
    };
  }
  const ports = publishedPorts(member, deployment);
  return {
    image: deployment.flags.image,
    entrypoint: ["quorate"],
    command: [role, "--home", HOME],
    volumes: [
      `./${name}/config:${HOME}/config:ro`,
      ...(secrets.size > 0 ? [`./${name}/secrets:${HOME}/secrets:ro`] : []),
      `./${name}/data:${HOME}/data`,
      `./genesis:${HOME}/genesis:ro`,
    ],
    ...(ports.length > 0 && { ports }),
    healthcheck: readinessCheck(),
    ...common,
  };
}

function homeFiles({ member, config, secrets }: Home, deployment: Deployment): Files {
  const files: Files = new Map([...secrets].map(([name, text]) => [`secrets/${name}`, text]));
  if (member.role === "nats") return files.set("config/nats.conf", readAsset("k8s/base/nats.conf"));
  if (deployment.hasNewKeys && deployment.validatorKeys.has(member)) {
    files.set("data/priv_validator_state.json", BLANK_SIGNING_RECORD);
  }
  // Docker would create a missing folder as root, where the container could not write.
  return files.set("data/quorate.lock", "").set("config/config.toml", config);
}

export function composeFiles(deployment: Deployment, homes: readonly Home[]): Files {
  const files: Files = new Map([["genesis/genesis.json", deployment.genesis]]);
  const services: Record<string, object> = {};
  const networks: Record<string, object> = {
    peers: { internal: !deployment.isPublic },
    clients: {},
  };
  for (const home of homes) {
    const { name, site, group } = home.member;
    services[name] = serviceOf(home, deployment);
    if (site !== null) networks[group] = { internal: true };
    for (const [path, text] of homeFiles(home, deployment)) files.set(`${name}/${path}`, text);
  }
  if (deployment.flags.monitoring) {
    const monitoring = composeMonitoring(deployment);
    Object.assign(services, monitoring.services);
    for (const [path, text] of monitoring.files) files.set(path, text);
  }
  return files.set(
    "compose.yaml",
    toYaml({ name: deployment.flags.namespace, services, networks }),
  );
}
