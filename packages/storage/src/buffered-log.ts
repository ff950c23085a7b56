import type { LogFile } from "./disk.ts";
import { closedError } from "./store-rules.ts";
import { WriteQueue } from "./write-queue.ts";

/** Where a log's bytes go. Each call is durable when it resolves, and none overlaps another. */
export interface LogDevice {
  append(bytes: Uint8Array): Promise<void>;
  truncate(length: number): Promise<void>;
  close(): Promise<void>;
}

export class BufferedLog implements LogFile {
  readonly #location: string;
  readonly #device: LogDevice;
  readonly #queue: WriteQueue<Uint8Array[]>;
  #unsynced: Uint8Array[] = [];
  #failure: Error | undefined;
  #closing: Promise<void> | undefined;

  constructor(location: string, device: LogDevice) {
    this.#location = location;
    this.#device = device;
    this.#queue = new WriteQueue((groups) =>
      this.#guard(device.append(Buffer.concat(groups.flat()))),
    );
  }

  append(bytes: Uint8Array): void {
    this.#checkUsable();
    this.#unsynced.push(Buffer.from(bytes));
  }

  async sync(): Promise<void> {
    this.#checkUsable();
    await this.#flush();
  }

  async truncate(length: number): Promise<void> {
    this.#checkUsable();
    const cut = (): Promise<void> => this.#guard(this.#device.truncate(length));
    await Promise.all([this.#flush(), this.#queue.between(cut)]);
  }

  close(): Promise<void> {
    this.#closing ??= this.#flush().finally(() => this.#device.close());
    return this.#closing;
  }

  #flush(): Promise<void> {
    if (this.#unsynced.length === 0) return this.#queue.drained();
    const pieces = this.#unsynced;
    this.#unsynced = [];
    return this.#queue.add(pieces);
  }

  async #guard(write: Promise<void>): Promise<void> {
    try {
      await write;
    } catch (cause) {
      const why = (cause as Error).message;
      this.#failure = new Error(`cannot write ${this.#location}: ${why}`, { cause });
      throw this.#failure;
    }
  }

  #checkUsable(): void {
    if (this.#failure !== undefined) throw this.#failure;
    if (this.#closing !== undefined) throw closedError(this.#location);
  }
}
