import { posix } from "node:path";
import { type Config, defaultConfig, renderConfig, systemClock } from "@quorate/runtime";
import { parseTime, renderNodeKey, renderValidatorKey, SECOND } from "@quorate/types";
import { configOf } from "../devnet/configs.ts";
import { isReplica, isValidator, MAX_SENTRIES } from "../devnet/plan.ts";
import { newAuthority } from "./credentials.ts";
import { type Deployment, type Files, groupBy } from "./deployment.ts";
import { type Container, NAMING } from "./members.ts";

export const HOME = "/var/lib/quorate";
const VALIDATOR_KEY = "priv_validator_key.json";

/** Time to deploy a new key, after which an empty volume means that its record was lost. */
const NEW_KEY_FOR = 24n * 3600n * SECOND;
/** A development network is deleted and applied again at any time. */
const NO_DEADLINE = parseTime("9999-12-31T00:00:00Z");

/** What one container is given. */
export interface Home {
  readonly member: Container;
  /** The text of `config.toml`. Empty for NATS. */
  readonly config: string;
  /** By their names in the home's `secrets/`. */
  readonly secrets: Files;
}

const inHome = (...path: string[]): string => posix.join(HOME, ...path);
const nodeKeyName = ({ name }: Container): string => `${name}.node_key.json`;

function keySettings(member: Container, deployment: Deployment): Partial<Config> {
  const { flags, hasNewKeys, validatorKeys } = deployment;
  const until = flags.profile === "production" ? systemClock.now() + NEW_KEY_FOR : NO_DEADLINE;
  return {
    ...(isReplica(member) && { nodeKeyFile: inHome("secrets", nodeKeyName(member)) }),
    ...(validatorKeys.has(member) && {
      privValidatorKeyFile: inHome("secrets", VALIDATOR_KEY),
      // Compose's folder is the volume, and gets its record at once.
      privValidatorNewUntil: hasNewKeys && flags.target === "k8s" ? until : undefined,
    }),
  };
}

function containerConfig(member: Container, deployment: Deployment): Config {
  const plain = configOf(member, deployment, defaultConfig(HOME));
  const [ca, cert, key] = [
    inHome("secrets/ca.crt"),
    inHome("secrets/tls.crt"),
    inHome("secrets/tls.key"),
  ];
  const isLight = member.role === "light-client";
  const config: Config = {
    ...plain,
    ...keySettings(member, deployment),
    genesisFile: deployment.genesisInImage ?? inHome("genesis/genesis.json"),
    // Only data/ can be written.
    p2p: { ...plain.p2p, addrBookFile: inHome("data/addrbook.json") },
    consensus: {
      ...plain.consensus,
      stopIfKeyUsedElsewhere: isValidator(member) && deployment.validatorKeys.has(member),
    },
    site: { ...plain.site, tls: isLight ? undefined : { ca, cert, key } },
    light: { ...plain.light, trustGenesis: isLight },
  };
  return deployment.adjust?.(config, member) ?? config;
}

/** The sentries' certificate also names those that may be added later. */
function hostsOf({ group, role }: Container, { flags }: Deployment): string[] {
  const length = role === "sentry" ? MAX_SENTRIES : 1;
  return Array.from({ length }, (_, ordinal) => NAMING[flags.target](group, role, ordinal).host);
}

async function homesOfSite(
  site: string,
  members: Container[],
  deployment: Deployment,
): Promise<Home[]> {
  const issue = await newAuthority(site);
  const homes: Home[] = [];
  for (const [role, alike] of groupBy(members, (member) => member.role)) {
    const hosts = hostsOf(alike[0] as Container, deployment);
    const credentials = role === "light-client" ? {} : await issue(`${site}-${role}`, hosts);
    for (const member of alike) {
      const secrets: Files = new Map(Object.entries<string>(credentials));
      const nodeKey = deployment.nodeKeys.get(member);
      const validatorKey = deployment.validatorKeys.get(member);
      if (nodeKey) secrets.set(nodeKeyName(member), renderNodeKey(nodeKey));
      if (validatorKey) secrets.set(VALIDATOR_KEY, renderValidatorKey(validatorKey));
      const config = role === "nats" ? "" : renderConfig(containerConfig(member, deployment), HOME);
      homes.push({ member, config, secrets });
    }
  }
  return homes;
}

export async function homesOf(deployment: Deployment): Promise<Home[]> {
  const sites = [...groupBy(deployment.members, ({ group }) => group)];
  const homes = await Promise.all(
    sites.map(([site, members]) => homesOfSite(site, members, deployment)),
  );
  return homes.flat();
}
