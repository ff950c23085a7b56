import { randomInt } from "node:crypto";
import { openSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { tryLock } from "fs-native-extensions";

/** Above 10080, which `fetch` refuses; below CometBFT's ports and those of outgoing connections. */
const FIRST_PORT = 10_100;
const LAST_PORT = 26_000;
const ATTEMPTS = 200;

const handedOut = new Set<number>();
let claims: number | undefined;

/** Locks the port's byte in a file that all test processes share, until this one exits. */
function claim(ports: readonly number[]): boolean {
  claims ??= openSync(join(tmpdir(), `quorate-ports-${process.getuid?.() ?? 0}.lock`), "a");
  if (ports.some((port) => handedOut.has(port))) return false;
  if (!tryLock(claims, ports[0], ports.length)) return false;
  for (const port of ports) handedOut.add(port);
  return true;
}

function canListen(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer();
    server.once("error", () => resolve(false));
    server.listen(port, "127.0.0.1", () => server.close(() => resolve(true)));
  });
}

/** Consecutive loopback ports that no other running test has been given. */
export async function freePorts(count: number): Promise<number[]> {
  if (count === 0) return [];
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const first = randomInt(FIRST_PORT, LAST_PORT - count);
    const ports = Array.from({ length: count }, (_, index) => first + index);
    if (claim(ports) && (await Promise.all(ports.map(canListen))).every(Boolean)) return ports;
  }
  throw new Error(`found no ${count} free ports in a row from ${FIRST_PORT} to ${LAST_PORT}`);
}

export async function freePort(): Promise<number> {
  return (await freePorts(1))[0] as number;
}
