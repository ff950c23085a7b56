/** `find` must occur exactly once in the file, which is named from `packages/`. */
export interface Edit {
  readonly file: string;
  readonly find: string;
  readonly put: string;
}

const edit =
  (file: string) =>
  (find: string, put: string): Edit => ({ file, find, put });
const rules = edit("consensus/src/rules.ts");
const counter = edit("consensus/src/vote-counter.ts");
const voteLog = edit("replica/src/height/vote-log.ts");
const halt = edit("replica/src/fork/halt.ts");
const voter = edit("replica/src/duties/voter.ts");

/** Mistakes that the simulator must be able to find. */
export const FAULTS: Readonly<Record<string, readonly Edit[]>> = {
  "a quorum of exactly two thirds": [
    counter(
      "voters.power * 3n > this.#totalPower * 2n",
      "voters.power * 3n >= this.#totalPower * 2n",
    ),
  ],
  "the lock ignored": [rules("!locked || locked.value === proposal.value", "true")],
  "the lock given up for an older quorum": [rules("locked.round <= validRound", "true")],
  "the lock lost at restart": [
    edit("replica/src/wal/recovery.ts")(
      `"the log's step"), locked, valid`,
      `"the log's step"), valid`,
    ),
  ],
  "a valid round believed without its prevotes": [
    rules(`if (!p.votes.hasQuorumFor("prevote", validRound, value)) return false;`, ""),
  ],
  "the valid value never updated": [
    rules("p.state = { ...p.state, valid: quorum };", ""),
    rules(`step === "propose" || valid?.round === round`, `step !== "prevote"`),
  ],
  "no round skipping": [rules("if (round <= p.state.round) return false;", "return false;")],
  "a vote counted twice": [
    counter(
      "if (this.#members.has(validator)) return false;",
      "const isNew = !this.#members.has(validator);",
    ),
    counter("this.power += power;\n    return true;", "this.power += power;\n    return isNew;"),
  ],
  "a signature not checked": [
    voteLog("check(isVoteSignedBy(chainId, vote, publicKey),", "check(true,"),
  ],
  "sending before the signing record is durable": [
    edit("replica/src/signing/file-signer.ts")(
      "await this.#recorded;\n    return { timestamp, signature };",
      "this.#recorded.catch(() => undefined);\n    return { timestamp, signature };",
    ),
  ],
  "sending before the log is durable": [
    edit("replica/src/wal/log.ts")(
      "await this.file.sync();",
      "this.file.sync().catch(() => undefined);",
    ),
  ],
  "timeouts that do not grow": [rules("baseMs + round * deltaMs", "baseMs")],
  "an empty round left before its precommits": [
    rules(
      `if (!p.votes.hasQuorumForAnything("precommit", round)) return false;\n  p.reach(47);\n  startRound`,
      "startRound",
    ),
  ],
  "no decision from an earlier round": [
    rules(
      "({ value }) => p.validity.has(value)",
      "({ value, round }) => round >= p.state.round && p.validity.has(value)",
    ),
  ],
  "an equivocator's second vote dropped": [
    counter(
      "const hadQuorum =",
      `if (tally.forAnything.add(validator, power) === false) return "conflict";\n    const hadQuorum =`,
    ),
    counter(`tally.forAnything.add(validator, power) ? "counted" : "conflict"`, `"counted"`),
  ],
  "a header's hashes not checked": [
    edit("replica/src/chain/validate-block.ts")(
      "if (equalBytes(header[field], expected[field])) continue;",
      "continue;",
    ),
  ],
  "evidence believed without its signatures": [
    edit("types/src/evidence/duplicate-vote.ts")(
      `check(signed, "an evidence vote has a wrong signature");`,
      "",
    ),
  ],
  "no limit on an equivocator's votes": [
    voteLog("VOTES_PER_PLACE = 2", "VOTES_PER_PLACE = Infinity"),
  ],
  "a locked block not stored": [
    voter(`if (sealed && type === "precommit") await ports.store.stage(sealed);`, ""),
    voter("if (sealed) ports.store.stage(sealed).catch(() => undefined);", ""),
  ],
  "a synced block not checked against its commit": [
    edit("replica/src/sync/block-sync.ts")(
      "check(equalBlockIds(id, commit.blockId),",
      "check(true,",
    ),
  ],
  "a synced commit believed without its signatures": [
    edit("replica/src/gossip/vote-intake.ts")("for (const vote of news) log.verify(vote);", ""),
  ],
  "an interrupted vote not sent after a restart": [
    voter("return this.#unlessRefused(this.#sign(intent, sealed));", "return Promise.resolve();"),
  ],
  "polkas not stored": [
    edit("replica/src/chain/store.ts")(
      "...polkas.map(putPolka), ...sweepPolkas(",
      "...sweepPolkas(",
    ),
  ],
  "a halt on a peer's two commits, unverified": [
    halt("verifyFork({ ...committee, commits });", ""),
  ],
  "a halt on another branch's commit, unverified": [
    halt("verifyCommit(rival, { ...committee, blockId });", ""),
  ],
  "signing after a halt": [
    edit("replica/src/fork/halting-signer.ts")("if (halt.fork) throw", "if (false) throw"),
    edit("replica/src/reactions.ts")("if (!halt.fork) {", "{"),
    edit("replica/src/driver.ts")("this.ports.halt.fork || this.#redo()", "this.#redo()"),
  ],
  "a halt forgotten at restart": [halt("this.fork = ports.store.fork();", "")],
  "a fork not passed on": [
    edit("replica/src/gossip/outbound.ts")("sendFork(peer, position, fork);", ""),
  ],
  "a sentry that answers without its validator": [
    edit("replica/src/fork/hidden-polkas.ts")("({ link }) => link.private", "() => false"),
  ],
  "an audit that intersects the two commits": [
    edit("forks/src/audit/suspects.ts")(
      "(earlier, earliest, alike);",
      "(earlier, earliest, [later]);",
    ),
  ],
};

/** Where to look for those that need a real fork, or that random runs seldom show. */
export const SCENARIO_OF: Readonly<Record<string, string>> = {
  "no decision from an earlier round": "sentries",
  "signing after a halt": "fork-equivocation",
  "a halt forgotten at restart": "fork-equivocation",
  "a fork not passed on": "fork-equivocation",
  "a sentry that answers without its validator": "fork-amnesia",
  "an audit that intersects the two commits": "fork-amnesia",
};
