import type { Transactions } from "./transactions.ts";

/** Bodies of `broadcast_tx_sync` batches. Their JSON is written once, and each is used again. */
export class Batches {
  private readonly template: Buffer;
  private readonly txOffsets: number[] = [];
  private readonly free: Buffer[] = [];

  constructor(
    private readonly transactions: Transactions,
    size: number,
  ) {
    let text = "";
    for (let id = 0; id < size; id++) {
      text += id === 0 ? "[" : ",";
      text += `{"jsonrpc":"2.0","id":${id},"method":"broadcast_tx_sync","params":{"tx":"`;
      this.txOffsets.push(text.length);
      text += `${" ".repeat(transactions.base64Length)}"}}`;
    }
    this.template = Buffer.from(`${text}]`);
  }

  next(): Buffer {
    const body = this.free.pop() ?? Buffer.from(this.template);
    for (const offset of this.txOffsets) this.transactions.writeNext(body, offset);
    return body;
  }

  /** For a body that the node has read to its end. */
  recycle(body: Buffer): void {
    this.free.push(body);
  }
}
