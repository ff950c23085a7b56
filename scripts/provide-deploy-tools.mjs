// Gets what the tests of the manifests and alerts run, as far as this machine has apt-get and
// micromamba. A test that still lacks a tool names it, and is skipped.
import { existsSync, mkdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { hasApt, installPackage, succeeds, unpackPackage } from "./debian-package.mjs";

/** The tests look in the same places. */
const CACHE = join(import.meta.dirname, "../node_modules/.cache/deploy-tools");
const [CONDA, DEBIAN] = [join(CACHE, "conda"), join(CACHE, "debian")];
const FOLDERS = [join(CONDA, "bin"), join(DEBIAN, "usr/bin"), "/usr/sbin"];

const FOR_NAMESPACES = {
  bwrap: "bubblewrap",
  dnsmasq: "dnsmasq-base",
  ip: "iproute2",
  nft: "nftables",
};
const FROM_CONDA_FORGE = {
  "docker-compose": "docker-compose",
  etcd: "etcd",
  "kube-apiserver": "kubernetes-server=1.34",
  "kube-controller-manager": "kubernetes-server=1.34",
  kubectl: "kubernetes-client=1.34",
  kustomize: "kustomize=5",
};

function isMissing(command) {
  const folders = [...FOLDERS, ...process.env.PATH.split(delimiter)];
  return !folders.some((folder) => existsSync(join(folder, command)));
}

mkdirSync(CACHE, { recursive: true });
if (hasApt()) {
  if (["prometheus", "promtool"].some(isMissing)) unpackPackage("prometheus", DEBIAN);
  for (const [command, name] of Object.entries(FOR_NAMESPACES)) {
    if (process.getuid() === 0 && isMissing(command)) installPackage(name);
  }
}
if (Object.keys(FROM_CONDA_FORGE).some(isMissing) && !isMissing("micromamba")) {
  console.error("Installing Kubernetes' tools from conda-forge for the tests.");
  const where = ["--prefix", CONDA, "--override-channels", "--channel", "conda-forge"];
  const packages = new Set(Object.values(FROM_CONDA_FORGE));
  succeeds(["micromamba", "create", "--quiet", "--yes", ...where, ...packages], ["ignore", 2, 2]);
}
