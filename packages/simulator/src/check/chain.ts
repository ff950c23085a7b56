import { toHex } from "@quorate/crypto";
import type { RequestFinalizeBlock } from "@quorate/proto/abci";
import { validatorKey } from "../keys.ts";
import { correctValidators, type Plan } from "../plan.ts";
import { valueOfHash } from "./ballots.ts";
import type { Knowledge } from "./knowledge.ts";
import type { Report } from "./violation.ts";

interface Decision {
  readonly by: string;
  readonly value: string;
  readonly appHash: string;
  readonly time: bigint;
}

/** Compares what the applications of correct nodes are told. */
export class ChainChecker {
  readonly #decisions = new Map<number, Decision>();
  readonly #committed = new Map<string, number>();
  readonly #innocent: ReadonlySet<string>;
  evidenceCommitted = 0;
  hasForked = false;

  constructor(
    private readonly plan: Plan,
    private readonly invalidValues: ReadonlySet<string>,
    private readonly report: Report,
  ) {
    this.#innocent = new Set(
      correctValidators(plan).map((validator) => validatorKey(validator).hex),
    );
  }

  /** The highest height that any correct node has decided. */
  get tip(): number {
    return this.#decisions.size;
  }

  committedBy(name: string): number {
    return this.#committed.get(name) ?? 0;
  }

  finalized(by: string, knowledge: Knowledge, block: RequestFinalizeBlock, hash: Uint8Array): void {
    const { report } = this;
    const { height } = block;
    const value = valueOfHash(block.hash);
    const what = `${by} decided ${value} at height ${height}`;
    if (knowledge.quorumRounds(height, "precommit", value).length === 0) {
      report("validity", `${what} without a quorum of precommits`);
    }
    if (this.invalidValues.has(value)) report("validity", `${what}, which is invalid`);

    const time = (block.time?.seconds ?? 0n) * 1_000_000_000n + BigInt(block.time?.nanos ?? 0);
    const decision = { by, value, appHash: toHex(hash), time };
    const first = this.#decisions.get(height);
    if (!first) this.#extend(decision, block);
    else if (first.value !== value) {
      this.hasForked = true;
      if (height < (this.plan.attack?.height ?? Number.POSITIVE_INFINITY)) {
        report("agreement", `${what}, and ${first.by} ${first.value}`);
      }
    } else if (first.appHash !== decision.appHash) {
      report("application-hash", `${by} and ${first.by} differ after height ${height}`);
    }
  }

  /** A crash may hide one commit from view, but none may come twice. */
  committed(name: string, height: number): void {
    if (height <= this.committedBy(name)) {
      this.report("application-hash", `${name} committed height ${height} twice`);
    }
    this.#committed.set(name, height);
  }

  #extend(decision: Decision, { height, misbehavior }: RequestFinalizeBlock): void {
    const before = this.#decisions.get(height - 1);
    // After a fork, the block before may be of the other branch.
    if (before && !this.hasForked && decision.time <= before.time) {
      this.report("block-time", `the time of height ${height} is not after the one before`);
    }
    for (const { validator } of misbehavior) {
      const accused = toHex(validator?.address ?? new Uint8Array());
      if (this.#innocent.has(accused)) {
        this.report("fair-evidence", `height ${height} accuses the correct validator ${accused}`);
      }
      this.evidenceCommitted++;
    }
    this.#decisions.set(height, decision);
  }
}
