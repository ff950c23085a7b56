// From a fork to evidence against each side. The client cannot tell which of them is the chain.
import { equalBytes } from "@quorate/crypto";
import {
  type AttackEvidence,
  type AttackKind,
  attackEvidence,
  attackKind,
  headerHash,
  isSignedByAThirdOf,
  type SignedHeader,
} from "@quorate/types";
import { withDeadline } from "../deadline.ts";
import { type ForkError, LightClientError } from "../errors.ts";
import type { LightBlock } from "../light-block.ts";
import type { HeaderSource } from "../provider.ts";
import { endOf, type Trace, tracesOf } from "../trace.ts";
import { Walk, type WalkOptions } from "../walk.ts";

/** For one side's case. Either provider may stop answering once it is found out. */
const PATIENCE_MS = 60_000;

export interface Accusation {
  /** Served the header that the evidence holds. */
  readonly accused: HeaderSource;
  /** Holds the rival, and so can judge the evidence. */
  readonly receiver: HeaderSource;
  readonly kind: AttackKind;
  readonly evidence: AttackEvidence;
  readonly rival: LightBlock;
  readonly common: LightBlock;
}

export interface Findings {
  readonly accusations: readonly Accusation[];
  /** Why there are fewer than two. */
  readonly problem?: string;
}

interface Parting {
  /** The last block of the trace that both sides have, and the first that they do not. */
  readonly shared: LightBlock;
  readonly conflicting: LightBlock;
  readonly rival: SignedHeader;
}

/** Bisects the trace. `tip` is the highest header of the other side's that matters. */
async function findParting(
  trace: Trace,
  tip: SignedHeader,
  { provider, signal }: Walk,
): Promise<Parting | undefined> {
  let parting: Omit<Parting, "shared"> | undefined;
  let [low, high] = [0, trace.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    const conflicting = trace[middle] as LightBlock;
    const { height } = conflicting.header;
    const rival = height < tip.header.height ? await provider.signedHeader(height, signal) : tip;
    if (equalBytes(headerHash(rival.header), conflicting.commit.blockId.hash)) low = middle;
    else [high, parting] = [middle, { conflicting, rival }];
  }
  return parting && { ...parting, shared: trace[low] as LightBlock };
}

/**
 * Nodes judge evidence by the validators of its common height, and a skip trusts those of the
 * height after. Where that makes a difference, the height after serves as the common one.
 */
async function commonBlock(
  shared: LightBlock,
  conflicting: LightBlock,
  walk: Walk,
): Promise<LightBlock> {
  const next = shared.header.height + 1;
  if (next === conflicting.header.height || isSignedByAThirdOf(shared.validators, conflicting))
    return shared;
  for await (const block of walk.climb(shared, next)) return block;
  return shared;
}

/** The accusation, and the receiver's own trace across the parting. */
async function accuseOne(
  accused: HeaderSource,
  trace: Trace,
  tip: SignedHeader,
  walk: Walk,
): Promise<[Accusation, Trace]> {
  const receiver = walk.provider;
  const parting = await findParting(trace, tip, walk);
  if (!parting) throw new LightClientError(`${receiver.name} now agrees with ${accused.name}`);
  const { conflicting } = parting;
  const { header, commit } = parting.shared;
  // The receiver's own copy, since evidence holds priorities, which no hash covers.
  const shared = await walk.root({ height: header.height, hash: commit.blockId.hash });
  let theirs: Trace = [shared];
  for await (theirs of tracesOf(shared, walk.skip(shared, parting.rival)));
  const rival = endOf(theirs);
  const kind = attackKind(conflicting, rival);
  const common = kind === "lunatic" ? await commonBlock(shared, conflicting, walk) : shared;
  const evidence = attackEvidence(conflicting, rival, common);
  return [{ accused, receiver, kind, evidence, rival, common }, theirs];
}

/** Finds where the sides part, and builds the case against the primary and then against the witness. */
export async function accuse(
  { primary, witness }: ForkError,
  options: WalkOptions,
  parent?: AbortSignal,
): Promise<Findings> {
  const accusations: Accusation[] = [];
  async function hear(
    accused: HeaderSource,
    trace: Trace,
    receiver: HeaderSource,
    tip: SignedHeader,
  ): Promise<[Accusation, Trace]> {
    const found = await withDeadline(PATIENCE_MS, parent, (signal) =>
      accuseOne(accused, trace, tip, new Walk(receiver, options, signal)),
    );
    accusations.push(found[0]);
    return found;
  }
  try {
    const [first, theirs] = await hear(
      primary.provider,
      primary.trace,
      witness.provider,
      witness.signed,
    );
    await hear(witness.provider, theirs, primary.provider, first.evidence.conflicting);
    return { accusations };
  } catch (error) {
    if (!(error instanceof LightClientError)) throw error;
    const spared = (accusations.length === 0 ? primary : witness).provider.name;
    return { accusations, problem: `no evidence was built against ${spared}: ${error.message}` };
  }
}
