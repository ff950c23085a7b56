import type { Limits } from "@quorate/proto/mempool";
import { txBytesInBlock } from "@quorate/types";
import type { Entry } from "./entry.ts";

/** What some transactions take up in a block. */
export class BlockLoad {
  private bytes = 0;
  private gas = 0n;

  constructor(private readonly limits: Limits) {}

  get fits(): boolean {
    const { maxBytes, maxGas } = this.limits;
    return this.bytes <= maxBytes && (maxGas < 0n || this.gas <= maxGas);
  }

  add({ tx, gas }: Entry): void {
    this.bytes += txBytesInBlock(tx);
    if (this.limits.maxGas >= 0n) this.gas += gas;
  }
}
