// Algorithm 1 of "The latest gossip on BFT consensus". Each rule returns whether it fired.
//
// Lines 36 and 49 ask for the proposal only to get the value behind an id. Here the block itself is
// enough, because a faulty proposer may have shown this node another proposal than the winning one.
import type { Process } from "./process.ts";
import type { Proposal, Step, Timeout, VoteType, VoteValue } from "./protocol.ts";

function timeoutMs(p: Process, step: Step): number {
  const { round } = p.state;
  const { baseMs, deltaMs } = p.setup.timeouts[step];
  return baseMs + round * deltaMs;
}

function schedule(p: Process, step: Step, extraMs = 0): void {
  const delayMs = timeoutMs(p, step) + extraMs;
  p.effects.push({ kind: "schedule", step, round: p.state.round, delayMs });
}

function vote(p: Process, type: VoteType, value: VoteValue, fresh = false): void {
  p.state = { ...p.state, step: type };
  p.effects.push({ kind: "vote", type, value, fresh, state: p.state });
}

/** Lines 14 to 21. The proposer sets the timer too, in case it fails to propose. */
export function resumeRound(p: Process, extraMs = 0): void {
  p.phase = "running";
  p.effects.push({ kind: "round", round: p.state.round });
  if (p.state.step !== "propose") return;
  if (p.setup.proposes(p.state.round)) {
    p.reach(p.state.valid ? 16 : 18);
    p.effects.push({ kind: "propose", state: p.state });
  }
  schedule(p, "propose", extraMs);
}

/** Line 11. */
function startRound(p: Process, round: number, extraMs = 0): void {
  p.state = { ...p.state, round, step: "propose" };
  resumeRound(p, extraMs);
}

/** The current round's proposal, once its block has come and while it awaits a prevote. */
function proposalToJudge(p: Process): Proposal | undefined {
  const proposal = p.proposals.get(p.state.round);
  if (p.state.step !== "propose" || !proposal) return undefined;
  return p.validity.has(proposal.value) ? proposal : undefined;
}

/** Line 22. */
function prevoteFreshProposal(p: Process): boolean {
  const proposal = proposalToJudge(p);
  if (proposal?.validRound !== -1) return false;
  const { locked } = p.state;
  const lockAllows = !locked || locked.value === proposal.value;
  const accepts = p.validity.get(proposal.value) === true && lockAllows;
  p.reach(accepts ? 24 : 26);
  vote(p, "prevote", accepts ? proposal.value : null, accepts && !locked);
  return true;
}

/** Line 28. */
function prevoteRepeatedProposal(p: Process): boolean {
  const proposal = proposalToJudge(p);
  if (!proposal) return false;
  const { value, validRound } = proposal;
  if (validRound < 0 || validRound >= p.state.round) return false;
  if (!p.votes.hasQuorumFor("prevote", validRound, value)) return false;
  const { locked } = p.state;
  const lockAllows = !locked || locked.round <= validRound || locked.value === value;
  const accepts = p.validity.get(value) === true && lockAllows;
  p.reach(accepts ? 30 : 32);
  vote(p, "prevote", accepts ? value : null);
  return true;
}

/** Line 34. */
function awaitMorePrevotes(p: Process): boolean {
  const { round, step } = p.state;
  if (step !== "prevote" || p.scheduledIn.prevote === round) return false;
  if (!p.votes.hasQuorumForAnything("prevote", round)) return false;
  p.reach(34);
  p.scheduledIn.prevote = round;
  schedule(p, "prevote");
  return true;
}

/** Line 36. */
function lockOnPrevoteQuorum(p: Process): boolean {
  const { round, step, valid } = p.state;
  if (step === "propose" || valid?.round === round) return false;
  const quorum = p.votes
    .quorums("prevote")
    .find((candidate) => candidate.round === round && p.validity.get(candidate.value));
  if (!quorum) return false;
  p.reach(step === "prevote" ? 38 : 42);
  p.state = { ...p.state, valid: quorum };
  if (step === "prevote") {
    p.state = { ...p.state, locked: quorum };
    vote(p, "precommit", quorum.value);
  } else {
    p.effects.push({ kind: "remember", state: p.state });
  }
  return true;
}

/** Line 44. */
function precommitNilOnNilQuorum(p: Process): boolean {
  const { round, step } = p.state;
  if (step !== "prevote" || !p.votes.hasQuorumFor("prevote", round, null)) return false;
  p.reach(44);
  vote(p, "precommit", null);
  return true;
}

/** Line 47. */
function awaitMorePrecommits(p: Process): boolean {
  const { round } = p.state;
  if (p.scheduledIn.precommit === round) return false;
  if (!p.votes.hasQuorumForAnything("precommit", round)) return false;
  p.reach(47);
  p.scheduledIn.precommit = round;
  schedule(p, "precommit");
  return true;
}

/**
 * Line 47 without its wait, which serves to spread a lock or a decision (Lemma 6). After a quorum of
 * nil prevotes the round can have neither; nil precommits would not show that. The next proposer may
 * still be waiting, so it gets the time saved. A refused proposal keeps the wait, or an application
 * that refuses everything would spin through rounds.
 */
function leaveEmptyRound(p: Process): boolean {
  const { round } = p.state;
  if (p.proposals.has(round) || !p.votes.hasQuorumFor("prevote", round, null)) return false;
  if (!p.votes.hasQuorumForAnything("precommit", round)) return false;
  p.reach(47);
  startRound(p, round + 1, timeoutMs(p, "precommit"));
  return true;
}

/** Line 49. */
function decideOnPrecommitQuorum(p: Process): boolean {
  const quorum = p.votes.quorums("precommit").find(({ value }) => p.validity.has(value));
  if (!quorum) return false;
  p.reach(49);
  p.phase = "ended";
  p.effects.push({ kind: p.validity.get(quorum.value) ? "decide" : "diverge", ...quorum });
  return true;
}

/** Line 55. A height that has not started only notes the round, and starts there. */
function skipToActiveRound(p: Process): boolean {
  const round = p.votes.highestActiveRound;
  if (round <= p.state.round) return false;
  p.reach(55);
  if (p.phase === "running") {
    startRound(p, round);
  } else {
    p.state = { ...p.state, round, step: "propose" };
    p.effects.push({ kind: "round", round });
  }
  return true;
}

/** Lines 57, 61 and 65. */
export function onTimeout(p: Process, timeout: Timeout): void {
  const { round, step } = p.state;
  if (p.phase !== "running" || timeout.round !== round) return;
  if (timeout.step === "propose" && step === "propose") {
    p.reach(57);
    vote(p, "prevote", null);
  } else if (timeout.step === "prevote" && step === "prevote") {
    p.reach(61);
    vote(p, "precommit", null);
  } else if (timeout.step === "precommit") {
    p.reach(65);
    startRound(p, round + 1);
  }
}

/**
 * The rules that apply in each phase, first choice first. Voting comes before deciding, so that a
 * slow validator's signature still reaches the commit. Timers come last, as the rest may spare them.
 */
export const RULES: Readonly<Record<Process["phase"], readonly ((p: Process) => boolean)[]>> = {
  waiting: [decideOnPrecommitQuorum, skipToActiveRound],
  running: [
    skipToActiveRound,
    prevoteFreshProposal,
    prevoteRepeatedProposal,
    lockOnPrevoteQuorum,
    precommitNilOnNilQuorum,
    decideOnPrecommitQuorum,
    leaveEmptyRound,
    awaitMorePrevotes,
    awaitMorePrecommits,
  ],
  ended: [],
};
