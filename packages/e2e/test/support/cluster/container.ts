// A process that sees a read-only root, its own mounts and its host's network, and has no privilege.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { QUORATE, Running, run } from "../command.ts";
import { eventually } from "../rpc.ts";
import { pathOf } from "./tools.ts";

const SYSTEM = ["/usr", "/bin", "/lib", "/lib64"];

function imageMounts() {
  const programs = ["nats-server", "prometheus"].filter(pathOf);
  return [
    ...SYSTEM.map((folder) => ["--ro-bind-try", folder, folder]),
    ...["dist", "node_modules", "package.json"].map((name) => [
      "--ro-bind",
      join(QUORATE, "../..", name),
      `/image/${name}`,
    ]),
    ...programs.map((name) => ["--ro-bind", pathOf(name), `/image/bin/${name}`]),
    ["--ro-bind", process.execPath, "/image/bin/node"],
    ["--symlink", "/image/dist/quorate.js", "/image/bin/quorate"],
  ];
}

function childOf(pid) {
  return Number.parseInt(readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8"), 10);
}

export class Container extends Running {
  constructor({ pod, inside, resolvConf }, command, options = {}) {
    const { uid = 65534, gid = 65534, mounts = [], env } = pod;
    const sandbox = [
      ...["--die-with-parent", "--unshare-pid", "--proc", "/proc", "--dev", "/dev"],
      // Parents that bwrap makes unasked are for root alone.
      ...["/image/bin", "/etc", ...mounts.map(({ target }) => dirname(target))].map((folder) => [
        "--dir",
        folder,
      ]),
      ...imageMounts(),
      ["--ro-bind", resolvConf, "/etc/resolv.conf"],
      ...mounts.map((it) => [it.isWritable ? "--bind" : "--ro-bind", it.source, it.target]),
      ...["--remount-ro", "/", "--chdir", "/"],
    ].flat();
    const user = [`--reuid=${uid}`, `--regid=${gid}`, "--clear-groups"];
    const unprivileged = [pathOf("setpriv"), ...user, "--bounding-set=-all", "--no-new-privs"];
    const environment = { PATH: "/image/bin:/usr/bin", ...env };
    super(command, {
      program: [...inside.entry, pathOf("bwrap"), ...sandbox, ...unprivileged],
      env: environment,
      stdio: ["ignore", "pipe", "pipe"],
      detached: true,
      ...options,
    });
    Object.assign(this, { environment, unprivileged });
    this.ended.then((code) => {
      this.exit = code;
    });
    onTestFinished(() => this.kill());
  }

  /** By its group, since a container that is still starting would outlive bwrap. */
  kill() {
    const { pid, exitCode, signalCode } = this.child;
    if (exitCode === null && signalCode === null) process.kill(-pid, "SIGKILL");
    return this.ended;
  }

  /** The command runs below bwrap and bwrap's init. */
  get #pid() {
    return childOf(childOf(this.child.pid));
  }

  /** As `kubectl exec`, in the namespaces of a container whose command is running. */
  async exec(command) {
    const hasBegun = () => readFileSync(`/proc/${this.#pid}/comm`, "utf8").startsWith("node");
    await this.whileAlive(eventually(hasBegun));
    const entry = [`--target=${this.#pid}`, "--net", "--pid", "--mount"];
    return run(pathOf("nsenter"), [...entry, ...this.unprivileged, ...command], {
      env: this.environment,
    });
  }

  terminate() {
    process.kill(this.#pid);
    return this.ended;
  }
}
