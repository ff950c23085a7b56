import {
  closeSync,
  copyFileSync,
  fstatSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readSync,
} from "node:fs";
import { dirname } from "node:path";
import { z } from "zod";
import { parseJsonOrUndefined } from "../http.ts";

/** Some 50,000 lines, and as many again in the older file. */
const MAX_LOG_BYTES = 16 * 1024 * 1024;
const LOOK_EVERY_MS = 5000;
const TAIL_BYTES = 16 * 1024;
const TAIL_LINES = 10;

const logLine = z.object({ level: z.string(), msg: z.string().default("") });

/** One member's output, across its restarts. What outgrows the limit moves to `NAME.log.1`. */
export class LogFile {
  readonly descriptor: number;
  readonly #timer = setInterval(() => this.rotateIfFull(), LOOK_EVERY_MS).unref();
  #runStart = 0;

  constructor(private readonly path: string) {
    mkdirSync(dirname(path), { recursive: true });
    this.descriptor = openSync(path, "a+");
  }

  beginRun(): void {
    this.#runStart = fstatSync(this.descriptor).size;
  }

  /** The error that this run logged last, or its last lines that are not log records. */
  lastWords(): string {
    const tail = Buffer.alloc(TAIL_BYTES);
    const start = Math.max(this.#runStart, fstatSync(this.descriptor).size - tail.length);
    const length = readSync(this.descriptor, tail, 0, tail.length, start);
    const lines = tail.toString("utf8", 0, length).trim().split("\n");
    const last = logLine.safeParse(parseJsonOrUndefined(lines.at(-1) ?? "")).data;
    if (last) return last.level === "error" ? last.msg : "";
    return lines.slice(-TAIL_LINES).join("\n");
  }

  /** By copying and cutting, since the process holds the file open and would follow a rename. */
  rotateIfFull(): void {
    try {
      if (fstatSync(this.descriptor).size <= MAX_LOG_BYTES) return;
      copyFileSync(this.path, `${this.path}.1`);
      ftruncateSync(this.descriptor);
      this.#runStart = 0;
    } catch {
      // A full disk, say. The log stays whole, and the next look tries again.
    }
  }

  close(): void {
    clearInterval(this.#timer);
    closeSync(this.descriptor);
  }
}
