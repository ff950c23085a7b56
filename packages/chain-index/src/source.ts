import type { ChainDefinition, ResultsReply, StatusReply } from "@quorate/proto/chain";
import type { BlockMeta } from "@quorate/proto/types";
import { CallError, type Client } from "@quorate/transport";

/** The index's reads of the replica. They can be abandoned, so that a silent one delays no stop. */
export class Source {
  private readonly pending = new Set<() => void>();
  private isAbandoned = false;

  constructor(private readonly chain: Client<ChainDefinition>) {}

  status(): Promise<StatusReply> {
    return this.ask(() => this.chain.status({}));
  }

  /** At least the first. */
  async metas(first: number, last: number): Promise<BlockMeta[]> {
    const { metas } = await this.ask(() => this.chain.blockMetas({ first, last }));
    if (metas[0]?.header?.height === first) return metas;
    throw new CallError("not-found", `the replica does not have block ${first}`);
  }

  results(height: number): Promise<ResultsReply> {
    return this.ask(() => this.chain.results({ height }));
  }

  abandon(): void {
    this.isAbandoned = true;
    for (const giveUp of this.pending) giveUp();
  }

  private ask<Reply>(call: () => Promise<Reply>): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => reject(new CallError("unavailable", "the gateway is stopping"));
      if (this.isAbandoned) return giveUp();
      this.pending.add(giveUp);
      void call()
        .then(resolve, reject)
        .then(() => this.pending.delete(giveUp));
    });
  }
}
