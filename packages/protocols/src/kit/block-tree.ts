import { sha256, toHex, utf8 } from "@quorate/crypto";
import type { Effect, Entry } from "./machine.ts";

export interface Block extends Entry {
  readonly parent: string;
  /** The round, epoch or height in which it was proposed. A chain may skip some. */
  readonly slot: number;
}

export const GENESIS: Block = { id: "genesis", parent: "", slot: 0, payload: "" };

export function hashOf(...parts: readonly (string | number)[]): string {
  return toHex(sha256(utf8(JSON.stringify(parts))));
}

export function blockOf(parent: string, slot: number, payload: string): Block {
  return { id: hashOf(parent, slot, payload), parent, slot, payload };
}

export function hasTrueId({ id, parent, slot, payload }: Block): boolean {
  return id === blockOf(parent, slot, payload).id;
}

/** The blocks that are connected to genesis. One that comes before its parent waits for it. */
export class BlockTree<Node extends Block = Block> {
  readonly #connected = new Map<string, { block: Node; depth: number }>();
  readonly #waiting = new Map<string, Map<string, Node>>();
  #outputTip: Node;

  constructor(genesis: Node) {
    this.#connected.set(genesis.id, { block: genesis, depth: 0 });
    this.#outputTip = genesis;
  }

  /** The caller has checked its id. Gives the blocks that this connects, parents first. */
  add(block: Node): Node[] {
    if (this.#connected.has(block.id)) return [];
    if (!this.#connected.has(block.parent)) {
      const siblings = this.#waiting.get(block.parent) ?? new Map<string, Node>();
      this.#waiting.set(block.parent, siblings.set(block.id, block));
      return [];
    }
    const added = [block];
    for (const each of added) {
      this.#connected.set(each.id, { block: each, depth: this.depthOf(each.parent) + 1 });
      added.push(...(this.#waiting.get(each.id)?.values() ?? []));
      this.#waiting.delete(each.id);
    }
    return added;
  }

  get(id: string): Node | undefined {
    return this.#connected.get(id)?.block;
  }

  /** Zero for genesis, and -1 for a block that is not connected. */
  depthOf(id: string): number {
    return this.#connected.get(id)?.depth ?? -1;
  }

  /** From the block itself back to genesis. */
  *ancestry(id: string): Generator<Node> {
    for (let block = this.get(id); block; block = this.get(block.parent)) yield block;
  }

  /** A block extends itself. */
  extends(id: string, ancestor: string): boolean {
    const depth = this.depthOf(ancestor);
    for (const block of this.ancestry(id)) {
      if (this.depthOf(block.id) <= depth) return block.id === ancestor;
    }
    return false;
  }

  get outputTip(): Node {
    return this.#outputTip;
  }

  /** Makes the output end at a connected block, unless it has it already. A fork revokes entries. */
  output(tip: Node): Effect<never>[] {
    const entries: Node[] = [];
    for (const block of this.ancestry(tip.id)) {
      if (this.extends(this.#outputTip.id, block.id)) break;
      entries.push(block);
    }
    if (entries.length === 0) return [];
    this.#outputTip = tip;
    const keep = this.depthOf(tip.id) - entries.length;
    return [{ kind: "output", keep, entries: entries.reverse() }];
  }
}
