import { chown, readdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { UserError } from "@quorate/runtime";
import { renderValidatorKey } from "@quorate/types";
import { shellLine } from "../command-line.ts";
import { LOOPBACK } from "../devnet/plan.ts";
import { saveText } from "../home/files.ts";
import { fillNewFolder } from "../operate/new-folder.ts";
import { PACKAGE_ROOT, readAsset } from "./assets.ts";
import { composeFiles, publishedPeerPort, publishedRpcPort } from "./compose.ts";
import { composeUser } from "./compose-service.ts";
import type { Deployment } from "./deployment.ts";
import { homesOf } from "./homes.ts";
import { kubernetesFiles } from "./k8s.ts";
import { PORTS } from "./members.ts";

const GITIGNORE = "# Keys, and what running nodes write.\nsecrets/\nkeys/\ndata/\n";
const RUNBOOK = "docs/runbook.md";

function requirePorts(deployment: Deployment): void {
  const ports = deployment.members.map((member) => {
    if (member.listens.rpc) return publishedRpcPort(member, deployment);
    return member.listens.p2p && deployment.isPublic ? publishedPeerPort(member, deployment) : 0;
  });
  const last = Math.max(...ports);
  if (last > 65_535)
    throw new UserError(`--base-port: this network would need ports up to ${last}`);
}

async function giveToContainers(folder: string): Promise<void> {
  const { uid, gid } = composeUser();
  for (const path of await readdir(folder, { recursive: true })) {
    await chown(join(folder, path), uid, gid);
  }
}

/** Fills `--out`, and gives its absolute path. Whatever can be refused is, before it is touched. */
export async function writeDeployment(deployment: Deployment): Promise<string> {
  const { flags, faucet } = deployment;
  const isCompose = flags.target === "compose";
  if (isCompose) requirePorts(deployment);
  const files = (isCompose ? composeFiles : kubernetesFiles)(deployment, await homesOf(deployment));
  files.set(".gitignore", GITIGNORE);
  if (flags.monitoring) files.set(RUNBOOK, readAsset(RUNBOOK));
  if (faucet) files.set("keys/faucet.json", renderValidatorKey(faucet));

  const out = resolve(flags.out);
  await fillNewFolder(out, async (staging) => {
    for (const [path, text] of files) await saveText(join(staging, path), text);
    if (isCompose && process.getuid?.() === 0) await giveToContainers(staging);
  });
  return out;
}

export function startingLines({ flags, members }: Deployment): string[] {
  const { out, image, namespace, target, basePort } = flags;
  const dockerfile = join(PACKAGE_ROOT, "deploy/Dockerfile");
  const build = shellLine("docker", "build", "-f", dockerfile, "-t", image, PACKAGE_ROOT);
  if (target === "compose") {
    return [
      "Build the image, and start everything:\n",
      `  ${build}`,
      `  ${shellLine("docker", "compose", "--project-directory", out, "up", "-d")}`,
      `\nThe first gateway will be at http://${LOOPBACK}:${basePort}.`,
    ];
  }
  const gateway = members.find(({ role }) => role === "rpc-gateway")?.host;
  return [
    "Build the image, put it where the cluster can pull it, and apply the folder:\n",
    `  ${build}`,
    `  ${shellLine("kubectl", "apply", "-k", out)}`,
    `  ${shellLine("kubectl", "-n", namespace, "port-forward", `service/${gateway}`, `${PORTS.rpc}`)}`,
  ];
}
