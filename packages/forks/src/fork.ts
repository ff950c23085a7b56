import type * as pb from "@quorate/proto/fork";
import {
  type Commit,
  check,
  checkCompleteBlockId,
  commitFromProto,
  commitToProto,
  equalBlockIds,
  type ValidatorSet,
  validatorSetFromProto,
  validatorSetToProto,
  verifyCommit,
} from "@quorate/types";
import { naming } from "./naming.ts";

/** Who may vote at one height. */
export interface Committee {
  readonly chainId: string;
  readonly height: number;
  readonly validators: ValidatorSet;
}

/** Two commits of one committee for different blocks. More than a third of its power is faulty. */
export interface Fork extends Committee {
  readonly commits: readonly [Commit, Commit];
}

/** Throws, naming the part that fails. Whether the committee is the chain's is for the caller to know. */
export function verifyFork({ commits, ...committee }: Fork): void {
  const [first, second] = commits;
  check(!equalBlockIds(first.blockId, second.blockId), "both commits are for the same block");
  for (const [index, commit] of commits.entries()) {
    naming(index === 0 ? "the first commit" : "the second commit", () => {
      checkCompleteBlockId(commit.blockId);
      verifyCommit(commit, { ...committee, blockId: commit.blockId });
    });
  }
}

export function forkToProto({ chainId, validators, commits }: Fork): pb.Fork {
  const [first, second] = commits.map(commitToProto);
  return { chainId, validators: validatorSetToProto(validators), first, second };
}

export function forkFromProto({ chainId, validators, first, second }: pb.Fork): Fork {
  const commits = [commitFromProto(first), commitFromProto(second)] as const;
  const { height } = commits[0];
  return { chainId, height, validators: validatorSetFromProto(validators), commits };
}
