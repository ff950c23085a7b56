// The fields that the explorer reads. CometBFT sends `null` for an empty list.

export interface Header {
  readonly height: string;
  readonly time: string;
  readonly last_block_id: { readonly hash: string };
  readonly data_hash: string;
  readonly validators_hash: string;
  readonly next_validators_hash: string;
  readonly app_hash: string;
  readonly evidence_hash: string;
  readonly proposer_address: string;
}

export interface BlockMeta {
  readonly block_id: { readonly hash: string };
  readonly block_size: string;
  readonly header: Header;
  readonly num_txs: string;
}

export interface Vote {
  /** 1 for a prevote, 2 for a precommit. */
  readonly type: number;
  readonly height: string;
  readonly round: number;
  readonly block_id: { readonly hash: string };
  readonly validator_address: string;
}

export interface Evidence {
  readonly type: string;
  readonly value: {
    readonly vote_a?: Vote;
    readonly vote_b?: Vote;
    readonly ConflictingBlock?: {
      readonly signed_header: {
        readonly header: Header;
        readonly commit: { readonly block_id: { readonly hash: string } };
      };
    };
    readonly ByzantineValidators?: readonly { readonly address: string }[] | null;
    readonly ValidatorPower?: string;
    readonly TotalVotingPower?: string;
  };
}

export interface Block {
  readonly header: Header;
  readonly data: { readonly txs: readonly string[] | null };
  readonly evidence: { readonly evidence: readonly Evidence[] | null };
}

export interface BlockAnswer {
  readonly block_id: { readonly hash: string };
  readonly block: Block | null;
}

export interface AppEvent {
  readonly type: string;
  readonly attributes?:
    | readonly { readonly key?: string; readonly value?: string; readonly index?: boolean }[]
    | null;
}

interface TxResult {
  readonly code: number;
  readonly codespace: string;
  readonly data: string | null;
  readonly log: string;
  readonly info: string;
  readonly gas_wanted: string;
  readonly gas_used: string;
  readonly events: readonly AppEvent[] | null;
}

export interface CommittedTx {
  readonly height: string;
  readonly index: number;
  readonly tx: string;
  readonly tx_result: TxResult;
}

type TxStatus =
  | { readonly status: "pending" }
  | { readonly status: "committed"; readonly height: string; readonly index: number }
  | { readonly status: "dropped"; readonly reason: string }
  | { readonly status: "unknown" };

export interface Validator {
  readonly address: string;
  readonly voting_power: string;
}

export interface Commit {
  readonly round: number;
  readonly block_id: { readonly hash: string };
  readonly signatures: readonly { readonly block_id_flag: number }[];
}

export interface Fork {
  readonly validators: readonly Validator[];
  readonly commits: readonly Commit[];
}

export interface Status {
  readonly node_info: { readonly network: string; readonly moniker: string };
  readonly sync_info: {
    readonly latest_block_height: string;
    readonly earliest_block_height: string;
    readonly catching_up: boolean;
    /** Only while a fork has halted the site. */
    readonly fork_height?: string;
  };
}

export interface RoundState {
  readonly "height/round/step": string;
  readonly proposer?: { readonly address: string };
  readonly height_vote_set:
    | readonly {
        readonly round: number;
        readonly prevotes: readonly string[] | null;
        readonly precommits: readonly string[] | null;
      }[]
    | null;
}

export interface Answers {
  readonly status: Status;
  readonly genesis: {
    readonly genesis: {
      readonly validators?: readonly { readonly address: string; readonly name?: string }[] | null;
    };
  };
  readonly blockchain: { readonly block_metas: readonly BlockMeta[] };
  readonly block: BlockAnswer;
  readonly block_by_hash: BlockAnswer;
  readonly block_results: {
    readonly txs_results: readonly TxResult[] | null;
    readonly finalize_block_events: readonly AppEvent[] | null;
  };
  readonly block_search: {
    readonly blocks: readonly BlockAnswer[] | null;
    readonly total_count: string;
  };
  readonly commit: {
    readonly signed_header: {
      readonly header: Header;
      readonly commit: Commit;
    };
  };
  readonly fork: { readonly fork: Fork | null };
  readonly validators: { readonly validators: readonly Validator[]; readonly total: string };
  readonly consensus_state: { readonly round_state: RoundState };
  readonly tx: CommittedTx;
  readonly tx_search: { readonly txs: readonly CommittedTx[] | null; readonly total_count: string };
  readonly tx_status: TxStatus;
  readonly broadcast_tx_sync: { readonly code: number; readonly log: string };
}

/** The `value` of each event's `data`, by its `tm.event`. */
export interface Events {
  readonly NewBlockHeader: { readonly header: Header };
  readonly NewRound: Events["NewRoundStep"] & { readonly proposer: { readonly address: string } };
  readonly NewRoundStep: { readonly height: string; readonly round: number; readonly step: string };
  readonly Vote: { readonly Vote: Vote };
}
