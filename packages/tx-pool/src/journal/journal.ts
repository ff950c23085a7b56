import { encodeProto } from "@quorate/proto/encode";
import { JournalFrame } from "@quorate/proto/mempool_journal";
import { type Logger, messageOf, type ServiceContext } from "@quorate/runtime";
import { FILE_BYTES, JournalFiles } from "./files.ts";
import { draftFrames, type Note, Notes } from "./notes.ts";

/** Reasons are kept for a whole pool's worth of drops, and for at least this many. */
const MIN_DROPPED = 10_000;
/** Beyond twice the notes and this, the oldest file's notes are copied forward and it is deleted. */
const SLACK_BYTES = 2 * FILE_BYTES;

type Waiter = (isSaved: boolean) => void;

/**
 * Keeps each transaction that a client was promised, until it is committed or dropped. Changes that
 * come during one write share the next.
 */
export class Journal {
  /** The last block whose transactions were forgotten. */
  cursor = 0;
  /** From a failed write until a later one succeeds. */
  isFailing = false;
  private writtenCursor = 0;
  private firstNewOrder = 0;
  /** By key: the new note, or undefined for a transaction that was committed. */
  private unwritten = new Map<string, Note | undefined>();
  private waiters: Waiter[] = [];
  private writing: Promise<void> | undefined;
  private isClosed = false;

  private constructor(
    private readonly files: JournalFiles,
    private readonly notes: Notes,
    private readonly logger: Logger,
  ) {}

  static async open(context: Pick<ServiceContext, "config" | "disk" | "logger">): Promise<Journal> {
    const files = new JournalFiles(context.disk);
    const notes = new Notes(Math.max(context.config.mempool.size, MIN_DROPPED));
    const journal = new Journal(files, notes, context.logger);
    let isCursorHeld = false;
    for await (const { file, frame, followsLoss } of files.read(context.logger)) {
      // The lost frames may have named commits, which the blocks from here on will show again.
      isCursorHeld ||= followsLoss && notes.kept.size > 0;
      if (!isCursorHeld) journal.cursor = frame.cursor;
      notes.apply(frame, file);
    }
    notes.sort();
    notes.trim();
    journal.writtenCursor = journal.cursor;
    journal.firstNewOrder = notes.nextOrder;
    return journal;
  }

  get bytes(): number {
    return this.files.bytes;
  }

  /** In order of arrival. */
  kept(): Note<Uint8Array>[] {
    return [...this.notes.kept.values()];
  }

  isKept(key: string): boolean {
    return this.notes.kept.has(key);
  }

  isKeptFromLastRun(key: string): boolean {
    return (this.notes.kept.get(key)?.order ?? Infinity) < this.firstNewOrder;
  }

  whyDropped(key: string): string | undefined {
    return this.notes.dropped.get(key)?.content;
  }

  keep(key: string, tx: Uint8Array): void {
    this.unwritten.set(key, this.notes.add(key, tx));
  }

  drop(key: string, reason: string): void {
    this.unwritten.set(key, this.notes.add(key, reason));
    this.write();
  }

  /** Needs no write of its own: after a crash, the blocks above the written cursor are read again. */
  committed(key: string): void {
    if (this.notes.delete(key)) this.unwritten.set(key, undefined);
  }

  /** Calls back once every change so far is durable, or could not be made so. */
  save(waiter: Waiter): void {
    if (this.isClosed) waiter(false);
    else this.waiters.push(waiter);
    this.write();
  }

  /** Writes what nobody waits for, and tries a failed disk again. */
  tick(): void {
    const isCursorStale = this.cursor !== this.writtenCursor && this.notes.kept.size > 0;
    if (this.unwritten.size > 0 || isCursorStale || this.isFailing) this.save(() => undefined);
  }

  async close(): Promise<void> {
    this.tick();
    this.isClosed = true;
    await this.writing;
    await this.files.close();
  }

  private write(): void {
    if (!this.isClosed) this.writing ??= Promise.resolve().then(() => this.writeWhileWanted());
  }

  private get wastefulFile(): number | undefined {
    return this.files.bytes > 2 * this.notes.bytes + SLACK_BYTES ? this.files.oldest : undefined;
  }

  private async writeWhileWanted(): Promise<void> {
    do await this.writeOnce();
    while (
      this.waiters.length > 0 ||
      (!this.isFailing && (this.unwritten.size > 0 || this.wastefulFile !== undefined))
    );
    this.writing = undefined;
  }

  private async writeOnce(): Promise<void> {
    for (const key of this.notes.trim()) {
      if (this.unwritten.has(key)) this.unwritten.set(key, undefined);
    }
    const { unwritten: changes, waiters, cursor, wastefulFile } = this;
    this.unwritten = new Map();
    this.waiters = [];
    const committed: string[] = [];
    const notes = wastefulFile === undefined ? [] : this.notes.inFile(wastefulFile);
    for (const [key, note] of changes) {
      if (note) notes.push(note);
      else committed.push(key);
    }
    try {
      for (const draft of draftFrames(cursor, committed, notes)) {
        const payload = encodeProto(JournalFrame, draft.frame);
        if (payload.length === 0) continue;
        const file = await this.files.append(payload);
        for (const note of draft.notes) note.file = file;
      }
      this.writtenCursor = cursor;
      for (const waiter of waiters.splice(0)) waiter(true);
      if (wastefulFile !== undefined) await this.files.removeOldest();
      if (this.isFailing) this.logger.info("the mempool can write its journal again");
      this.isFailing = false;
    } catch (error) {
      if (!this.isFailing) {
        const why = messageOf(error);
        this.logger.error({ why }, "the mempool refuses clients until it can write its journal");
      }
      this.isFailing = true;
      this.unwritten = new Map([...changes, ...this.unwritten]);
      for (const waiter of waiters) waiter(false);
    }
  }
}
