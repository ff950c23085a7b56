import { once } from "node:events";
import { Readable } from "node:stream";
import { onTestFailed, onTestFinished } from "vitest";
import { QUORATE, Running, run, tail } from "./command.ts";

/** Several times what any refusal needs: 1 GiB of memory, a quarter of it heap, and a minute of CPU. */
export const CAPPED_NODE = [
  "sh",
  "-c",
  'ulimit -d 1048576 && ulimit -t 60 && exec "$@"',
  "sh",
  process.execPath,
  "--max-old-space-size=256",
];

export function capped(...args) {
  return run("sh", [...CAPPED_NODE.slice(1), QUORATE, ...args.map(String)]);
}

export function startCapped(...args) {
  const running = new Running(args, { program: [...CAPPED_NODE, QUORATE] });
  onTestFailed(() => console.error(tail(running.stderr)));
  onTestFinished(() => running.stop("SIGKILL"));
  return running;
}

/** Writes `start`, and then spaces for as long as the other end reads. */
export function pourInto(stream, start) {
  const spaces = Buffer.alloc(256 * 1024, " ");
  function* chunks() {
    yield Buffer.from(start);
    while (true) yield spaces;
  }
  Readable.from(chunks(), { objectMode: false }).pipe(stream.on("error", () => {}));
  return new Promise((closed) => stream.once("close", closed));
}

/** Gives `HOST:PORT`. */
export async function listenInTest(server) {
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `127.0.0.1:${server.address().port}`;
}
