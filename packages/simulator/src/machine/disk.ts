import { concatBytes } from "@quorate/crypto";
import { createMemoryDisk, type Disk, type KeyValueStore, type LogFile } from "@quorate/storage";
import type { Random } from "../random.ts";
import type { Scheduler } from "../scheduler.ts";

export const MAX_WRITE_MS = 3;

export class DiskFull extends Error {}

export function isDiskFull(error: unknown): boolean {
  return error instanceof DiskFull || (error instanceof Error && isDiskFull(error.cause));
}

interface Write {
  /** Makes the write durable. */
  complete(): Promise<void>;
  /** Leaves what a write that was cut short may leave. Stores and replaced files leave nothing. */
  tear?(): Promise<void>;
  resolve(): void;
  reject(error: Error): void;
}

/**
 * A disk on which writes take time. Writes to one file complete in order, and different files race.
 * A crash keeps some of the writes under way and loses the rest, with all that was never synced.
 */
export class MachineDisk {
  /** What would survive a crash. */
  readonly durable = createMemoryDisk();
  isFull = false;
  /** Called as each write begins. */
  onWrite: (() => void) | undefined;
  #underWay = new Map<string, Write[]>();
  /** The files with bytes that were appended and are not yet durable. */
  #unsynced = new Map<string, number>();

  constructor(
    private readonly scheduler: Pick<Scheduler, "after">,
    private readonly random: Random,
  ) {}

  isUnsynced(logPath: string): boolean {
    return (this.#unsynced.get(logPath) ?? 0) > 0;
  }

  /** The disk as the next process sees it, until it crashes. */
  mount(): Disk {
    const { durable } = this;
    const underWay = this.#underWay;
    const write = (path: string, work: Pick<Write, "complete" | "tear">): Promise<void> =>
      this.#write(underWay, path, work);
    return {
      ...durable,
      replace: (path, bytes) => write(path, { complete: () => durable.replace(path, bytes) }),
      remove: (path) => write(path, { complete: () => durable.remove(path) }),
      openStore: async (path, version): Promise<KeyValueStore> => {
        const store = await durable.openStore(path, version);
        return {
          get: (key) => store.get(key),
          range: (range) => store.range(range),
          write: (changes) => write(path, { complete: () => store.write(changes) }),
          close: () => store.close(),
        };
      },
      openLog: async (path) => this.#log(path, await durable.openLog(path), write),
    };
  }

  async crash(): Promise<void> {
    const queues = [...this.#underWay.values()].map((queue) => queue.splice(0));
    this.#underWay = new Map();
    this.#unsynced = new Map();
    for (const queue of queues) {
      const completed = this.random.between(0, queue.length);
      for (const write of queue.slice(0, completed)) await write.complete();
      await queue[completed]?.tear?.();
    }
  }

  #log(
    path: string,
    file: LogFile,
    write: (path: string, work: Pick<Write, "complete" | "tear">) => Promise<void>,
  ): LogFile {
    const unsynced = this.#unsynced;
    const buffered: Uint8Array[] = [];
    const count = (appends: number): unknown =>
      unsynced.set(path, (unsynced.get(path) ?? 0) + appends);
    const store = (bytes: Uint8Array): Promise<void> => {
      file.append(bytes);
      return file.sync();
    };
    const sync = async (): Promise<void> => {
      const pieces = buffered.splice(0);
      const bytes = concatBytes(pieces);
      await write(path, { complete: () => store(bytes), tear: () => store(this.#torn(bytes)) });
      count(-pieces.length);
    };
    return {
      append(bytes) {
        buffered.push(bytes);
        count(1);
      },
      sync,
      truncate: (length) => write(path, { complete: () => file.truncate(length) }),
      close: sync,
    };
  }

  /** Some of the start of the bytes, or all of them with a stretch that never reached the disk. */
  #torn(bytes: Uint8Array): Uint8Array {
    const cut = this.random.between(0, bytes.length);
    if (this.random.chance(0.5)) return bytes.slice(0, cut);
    return bytes.slice().fill(0, cut, this.random.between(cut, bytes.length));
  }

  #write(
    underWay: Map<string, Write[]>,
    path: string,
    work: Pick<Write, "complete" | "tear">,
  ): Promise<void> {
    return new Promise((resolve, reject) => {
      if (underWay !== this.#underWay) return;
      const queue = underWay.get(path) ?? [];
      underWay.set(path, queue);
      queue.push({ ...work, resolve, reject });
      this.onWrite?.();
      this.scheduler.after(this.random.between(1, MAX_WRITE_MS), () => this.#finish(queue.shift()));
    });
  }

  #finish(write: Write | undefined): void {
    if (!write) return;
    if (!this.isFull) write.complete().then(write.resolve, write.reject);
    else Promise.resolve(write.tear?.()).then(() => write.reject(new DiskFull("no space left")));
  }
}
