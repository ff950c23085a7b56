import { MempoolDefinition } from "@quorate/proto/mempool";
import type { Node } from "./node.ts";
import { delayMs } from "./regions.ts";
import { serialOf, txOf } from "./transactions.ts";

interface Waiting {
  readonly validator: Node;
  readonly sinceMs: number;
}

/** Closed-loop clients beside the observer. Each sends to its own validator, and again once it sees the block. */
export class Clients {
  readonly #waiting = new Map<number, Waiting>();
  #serial = 0;

  constructor(
    private readonly observer: Node,
    private readonly fail: (error: unknown) => void,
  ) {}

  start(count: number, validators: readonly Node[]): void {
    this.#submit(
      Array.from({ length: count }, (_, n) => validators[n % validators.length] as Node),
    );
  }

  /** Returns how long each transaction took. */
  committed(txs: readonly Uint8Array[]): number[] {
    const served = txs.map((tx) => {
      const waiting = this.#waiting.get(serialOf(tx));
      if (!waiting) throw new Error(`transaction ${serialOf(tx)} was committed twice`);
      this.#waiting.delete(serialOf(tx));
      return waiting;
    });
    this.#submit(served.map(({ validator }) => validator));
    return served.map(({ sinceMs }) => this.observer.processor.nowMs - sinceMs);
  }

  /** One transaction for each entry. Those for one validator travel together. */
  #submit(validators: readonly Node[]): void {
    const batches = new Map(validators.map((validator) => [validator, [] as Uint8Array[]]));
    for (const validator of validators) {
      batches.get(validator)?.push(txOf(this.#serial));
      this.#waiting.set(this.#serial++, { validator, sinceMs: this.observer.processor.nowMs });
    }
    for (const [validator, txs] of batches) {
      validator.processor.after(delayMs(this.observer.place, validator.place), () => {
        this.#call(validator, txs).catch(this.fail);
      });
    }
  }

  async #call({ site }: Node, txs: Uint8Array[]): Promise<void> {
    const { admissions } = await site.connect(MempoolDefinition).submit({ txs, skipResults: true });
    const refused = admissions.find(({ refusal }) => refusal !== "");
    if (refused) throw new Error(`a transaction was refused: ${refused.refusal}`);
  }
}
