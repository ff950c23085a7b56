import { availableParallelism, cpus, machine, release, totalmem, type } from "node:os";

export function hardware(): string {
  const cpu = cpus()[0]?.model ?? "unknown processor";
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const system = `${type()} ${release()} ${machine()}`;
  return `${cpu}, ${availableParallelism()} cores, ${memory}, ${system}, Node ${process.version}`;
}
