import {
  type Cancel,
  type Clock,
  messageOf,
  type ServiceContext,
  UserError,
} from "@quorate/runtime";
import { BAN_MS, type Bans } from "../link/bans.ts";
import { AddressBook } from "./book.ts";
import { decodeBook, encodeBook, type StoredBook } from "./book-format.ts";

/** The first change is saved soon, and a busy seed still writes seldom. */
const SAVE_AFTER_MS = 200;
const SAVES_APART_MS = 5000;

export type BookContext = Pick<ServiceContext, "config" | "disk" | "clock" | "logger">;

export interface BookOwner {
  readonly id: string;
  readonly chainId: string;
  readonly bans: Bans;
  isNamed(id: string): boolean;
}

export function wallMs(clock: Clock): number {
  return Number(clock.now() / 1_000_000n);
}

/** Keeps the book and the bans in `p2p.addr_book_file`. Only a newer format is ever fatal. */
export class BookFile {
  readonly book: AddressBook;
  private readonly path: string;
  /** False until loaded, and for a file that could not be read, which may hold anything. */
  private mayWrite = false;
  private cancelSave: Cancel | undefined;
  private savedMs = -Infinity;
  private isChanged = false;
  /** One at a time, so that a stalled disk does not pile up copies of the book. */
  private saving: Promise<void> | undefined;
  private isFailing = false;

  constructor(
    private readonly owner: BookOwner,
    private readonly context: BookContext,
  ) {
    const { addrBookFile, addrBookStrict, privatePeerIds } = context.config.p2p;
    this.path = addrBookFile;
    this.book = new AddressBook({
      strict: addrBookStrict,
      excludes: (id) => id === owner.id || privatePeerIds.includes(id) || owner.bans.has(id),
      changed: () => this.saveSoon(),
    });
  }

  async load(): Promise<void> {
    const { disk, logger } = this.context;
    try {
      const bytes = await disk.read(this.path);
      const stored = bytes && (await this.decode(bytes));
      if (stored) this.restore(stored);
      this.mayWrite = true;
      if (bytes && stored?.chainId === undefined) this.saveSoon();
    } catch (error) {
      if (error instanceof UserError) throw new UserError(`${this.path}: ${error.message}`);
      const fields = { file: this.path, why: messageOf(error) };
      logger.warn(fields, "cannot use the address book; what is learnt will not be saved");
    }
  }

  saveSoon(): void {
    this.isChanged = true;
    if (!this.mayWrite || this.saving) return;
    const { clock } = this.context;
    const delayMs = Math.max(SAVE_AFTER_MS, this.savedMs + SAVES_APART_MS - clock.elapsedMs());
    this.cancelSave ??= clock.after(delayMs, () => {
      this.cancelSave = undefined;
      this.saving = this.save().then(() => {
        this.saving = undefined;
        if (this.isChanged) this.saveSoon();
      });
    });
  }

  async close(): Promise<void> {
    const { mayWrite } = this;
    this.mayWrite = false;
    this.cancelSave?.();
    await this.saving;
    if (mayWrite && this.isChanged) await this.save();
  }

  private async decode(bytes: Uint8Array): Promise<StoredBook | undefined> {
    let stored: StoredBook;
    try {
      stored = decodeBook(bytes);
    } catch (error) {
      if (error instanceof UserError) throw error;
      await this.setAside(bytes, "damaged", `is damaged: ${messageOf(error)}`);
      return undefined;
    }
    if (stored.chainId === undefined) {
      await this.setAside(bytes, "cometbft", "is CometBFT's, and is being converted");
    } else if (stored.chainId !== this.owner.chainId) {
      await this.setAside(bytes, "other-chain", "is of another chain");
      return undefined;
    }
    return stored;
  }

  private async setAside(bytes: Uint8Array, suffix: string, why: string): Promise<void> {
    const copy = `${this.path}.${suffix}`;
    await this.context.disk.replace(copy, bytes);
    this.context.logger.warn({ file: this.path, copy }, `the address book ${why}`);
  }

  private restore({ addresses, bans }: StoredBook): void {
    const nowMs = wallMs(this.context.clock);
    for (const { id, untilMs } of bans) {
      // The clock may have been set back since.
      const leftMs = Math.min(untilMs - nowMs, BAN_MS);
      if (leftMs > 0 && !this.owner.isNamed(id)) this.owner.bans.add(id, leftMs);
    }
    for (const known of addresses) this.book.restore(known);
  }

  private async save(): Promise<void> {
    const { clock, disk, logger } = this.context;
    this.isChanged = false;
    this.savedMs = clock.elapsedMs();
    const nowMs = wallMs(clock);
    const bans = this.owner.bans
      .current()
      .filter(({ id }) => !this.owner.isNamed(id))
      .map(({ id, leftMs }) => ({ id, untilMs: nowMs + leftMs }));
    const bytes = encodeBook({ chainId: this.owner.chainId, addresses: this.book.entries(), bans });
    try {
      await disk.replace(this.path, bytes);
      this.isFailing = false;
    } catch (error) {
      const fields = { file: this.path, why: messageOf(error) };
      if (!this.isFailing) logger.warn(fields, "could not save the address book");
      this.isFailing = true;
      this.isChanged = true;
    }
  }
}
