import type { Block } from "./messages.ts";

/**
 * The decided blocks, by level from 1. A `put` must be durable by the time of the next `save`.
 * It may replace a block, but only by one with the same payload.
 */
export interface ChainStore {
  get(level: number): Block | undefined;
  put(level: number, block: Block): void;
}

export function memoryStore(): ChainStore {
  const blocks = new Map<number, Block>();
  return {
    get: (level) => blocks.get(level),
    put: (level, block) => void blocks.set(level, block),
  };
}
