import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** One end of a TCP connection, as the kernel counts it: with encryption, without TCP's headers. */
export interface SocketEnd {
  readonly pid: number;
  readonly local: string;
  readonly remote: string;
  readonly receivedBytes: number;
}

export function parseSockets(text: string): SocketEnd[] {
  return text.split("\n").flatMap((line) => {
    const [, local, remote, pid] = /(\S+:\d+)\s+(\S+:\d+)\s+users:.*?pid=(\d+)/.exec(line) ?? [];
    if (!local || !remote) return [];
    const receivedBytes = Number(/\bbytes_received:(\d+)/.exec(line)?.[1] ?? 0);
    return [{ pid: Number(pid), local, remote, receivedBytes }];
  });
}

export async function readSockets(): Promise<SocketEnd[]> {
  const args = ["-tinpHO", "state", "established"];
  const { stdout } = await promisify(execFile)("ss", args, { maxBuffer: 2 ** 28 }).catch(
    ({ message }: Error) => {
      throw new Error(`counting bytes needs the ss command, from iproute2: ${message}`);
    },
  );
  return parseSockets(stdout);
}

function linksAmong(pids: readonly number[], sockets: readonly SocketEnd[]): SocketEnd[] {
  const own = sockets.filter(({ pid }) => pids.includes(pid));
  return own.filter((end) =>
    own.some(
      ({ pid, local, remote }) => pid !== end.pid && local === end.remote && remote === end.local,
    ),
  );
}

/** What each of these processes received from the others, between two readings. */
export function receivedFromPeers(
  pids: readonly number[],
  before: readonly SocketEnd[],
  after: readonly SocketEnd[],
): number[] {
  const [first, last] = [linksAmong(pids, before), linksAmong(pids, after)];
  const names = (links: readonly SocketEnd[]): string =>
    String(links.map(({ local, remote }) => `${local}-${remote}`).sort());
  // A closed socket takes its count with it.
  if (names(first) !== names(last)) throw new Error("a peer link changed while bytes were counted");
  const total = (links: readonly SocketEnd[], pid: number): number =>
    links.reduce((bytes, end) => bytes + (end.pid === pid ? end.receivedBytes : 0), 0);
  return pids.map((pid) => {
    const bytes = total(last, pid) - total(first, pid);
    if (bytes <= 0) throw new Error(`the kernel counted no byte from the peers of pid ${pid}`);
    return bytes;
  });
}
