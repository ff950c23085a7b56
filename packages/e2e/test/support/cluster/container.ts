// A process that sees a read-only root, its own mounts and its host's network, and has no privilege.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { QUORATE, Running } from "../command.ts";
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

export class Container extends Running {
  constructor({ pod, inside, resolvConf }, command, options = {}) {
    const { uid = 65534, gid = 65534, mounts = [], env } = pod;
    const sandbox = [
      ...["--die-with-parent", "--unshare-pid", "--as-pid-1", "--proc", "/proc", "--dev", "/dev"],
      ...imageMounts(),
      ["--ro-bind", resolvConf, "/etc/resolv.conf"],
      ...mounts.map((it) => [it.isWritable ? "--bind" : "--ro-bind", it.source, it.target]),
      ...["--remount-ro", "/", "--chdir", "/"],
    ].flat();
    const user = [`--reuid=${uid}`, `--regid=${gid}`, "--clear-groups", "--pdeathsig=KILL"];
    const unprivileged = [pathOf("setpriv"), ...user, "--bounding-set=-all", "--no-new-privs"];
    super(command, {
      program: [...inside.entry, pathOf("bwrap"), ...sandbox, ...unprivileged],
      env: { PATH: "/image/bin:/usr/bin", ...env },
      stdio: ["ignore", "pipe", "pipe"],
      ...options,
    });
    this.ended.then((code) => {
      this.exit = code;
    });
    onTestFinished(() => this.stop("SIGKILL"));
  }

  /** Signals the container's first process, as the kubelet does. */
  terminate() {
    const { pid } = this.child;
    process.kill(Number.parseInt(readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8"), 10));
    return this.ended;
  }
}
