/** Raise this, with a migration, when any table's keys or values change. */
export const CHAIN_FORMAT_VERSION = 1;
export const CHAIN_STORE_PATH = "data/chain";

/** The first byte of each key in the chain store. */
export const Table = {
  /** One ChainTip. */
  tip: "T",
  /** One hash of the genesis that the chain began with. */
  genesis: "G",
  /** One Anchor, while a snapshot is being restored. */
  anchor: "A",
  /** One Fork, once that has halted the replica. */
  fork: "F",
  /** One height, in decimal: the lowest block that the application last asked to have kept. */
  retainHeight: "R",
  /** Height, the hash of a block id, and round: a polka that this validator saw, as a Commit. */
  polka: "j",
  /** Height and part set hash: the block's bytes. Above the tip, blocks that may yet be decided. */
  block: "b",
  /** Height: BlockMeta. */
  meta: "m",
  /**
   * Height: the Commit that this node saw, until the next block holds one without extensions.
   * Above the tip, that of a block that was rolled back.
   */
  seenCommit: "s",
  /** Height: the Commit that the next block holds. */
  commit: "c",
  /** Height: ResponseFinalizeBlock. */
  results: "r",
  /** Height: TxOutcomes. */
  outcomes: "t",
  /** Height: ValidatorSet, where it changes and at intervals. */
  validators: "v",
  /** Height: ConsensusParams, where they change. */
  params: "p",
  /** Height: the block's EvidenceList, unless it is empty. */
  evidenceList: "E",
  /** The hash of each piece of committed evidence. */
  evidence: "e",
  /** The offence of each piece of committed evidence. */
  offence: "o",
  /** Offender and position: ConflictingVotes that the evidence service has yet to acknowledge. */
  conflict: "x",
} as const;
