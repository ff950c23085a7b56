import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { createServer } from "node:net";
import { onTestFinished } from "vitest";

/** The processes that run or are frozen. One that has ended, but is not yet reaped, is left out. */
export function liveProcesses() {
  const table = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" });
  return table
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith("Z"))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

export function survivors(pids) {
  return liveProcesses().flatMap(({ pid }) => (pids.includes(pid) ? [pid] : []));
}

function linkOrNothing(path) {
  try {
    return readlinkSync(path);
  } catch {
    return "";
  }
}

const LISTENING = "0A";
const LOOPBACK = "0100007F";

/** Linux only. */
export function listenersOf(pid) {
  const open = readdirSync(`/proc/${pid}/fd`).map((fd) => linkOrNothing(`/proc/${pid}/fd/${fd}`));
  return readdirSync("/proc/net")
    .filter((name) => /^tcp6?$/.test(name))
    .flatMap((name) => readFileSync(`/proc/net/${name}`, "utf8").split("\n"))
    .map((line) => line.trim().split(/\s+/))
    .filter((fields) => fields[3] === LISTENING && open.includes(`socket:[${fields[9]}]`))
    .map((fields) => fields[1].split(":"))
    .map(([host, port]) => ({ isLoopback: host === LOOPBACK, port: Number.parseInt(port, 16) }));
}

/** Keeps the port busy until the test ends, or the returned function is called. */
export async function occupy(port) {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(port, "127.0.0.1"), "listening");
  const release = () => new Promise((closed) => server.close(closed));
  onTestFinished(release);
  return release;
}
