import { type FileHandle, open } from "node:fs/promises";

/** Appends to a file. Whatever arrives during one sync goes into the next. */
export class SyncedLog {
  unsyncedTxs = 0;
  private syncedTxs = 0;
  private waiting: Buffer[] = [];
  private isWriting = false;

  private constructor(private readonly file: FileHandle) {}

  static async open(path: string): Promise<SyncedLog> {
    return new SyncedLog(await open(path, "a"));
  }

  append(bytes: Buffer, txs: number): void {
    this.waiting.push(bytes);
    this.unsyncedTxs += txs;
    // A failed write ends the process, which the benchmark reports.
    if (!this.isWriting) void this.write();
  }

  /** How many were synced since the last call. */
  takeSyncedTxs(): number {
    const txs = this.syncedTxs;
    this.syncedTxs = 0;
    return txs;
  }

  private async write(): Promise<void> {
    this.isWriting = true;
    while (this.waiting.length > 0) {
      const [group, txs] = [this.waiting, this.unsyncedTxs];
      this.waiting = [];
      await this.file.writev(group);
      await this.file.datasync();
      this.unsyncedTxs -= txs;
      this.syncedTxs += txs;
    }
    this.isWriting = false;
  }
}
