import type { ChainStore } from "./chain-store.ts";
import type { Notary } from "./committee.ts";

/** All nodes must have the same `genesisMs`, `phaseMs`, `committee` and `committeeLag`. */
export interface Options {
  /** When level 1 begins. */
  readonly genesisMs: number;
  /** The length of each of a round's three phases. Rounds start at 1. It must grow without bound. */
  phaseMs(round: number): number;
  /** Above the longest delay that is expected. */
  readonly pullEveryMs: number;
  /**
   * A level's bakers: distinct seats, which take turns to propose. By default, all seats.
   * `decided` gives the payloads of the levels from 1 to `level - committeeLag`.
   */
  committee?(level: number, decided: (level: number) => string | undefined): readonly number[];
  /** The paper's k. By default, 1. */
  readonly committeeLag?: number;
  /** By default it is in memory, and a restart must be given the same one. */
  readonly chain?: ChainStore;
  /** By default, the seat signs the ballot alone. */
  readonly notary?: Notary;
  /** One rule to follow as the paper prints it. */
  readonly printed?: string | undefined;
}
