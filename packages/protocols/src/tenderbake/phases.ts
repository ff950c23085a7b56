// What the clock sets off (figures 4 to 6).
import { broadcast, hashOf, send } from "../kit/index.ts";
import type { Baker } from "./baker.ts";
import { positionAt, stepOf } from "./clock.ts";
import { isSameValue, type Proposal } from "./messages.ts";

/** Lines 105-111. */
function propose(baker: Baker): void {
  const { seat, chain, round } = baker;
  if (chain.committee.proposer(round) !== seat.index) return;
  if (baker.fitness.endorsableRound >= round) return;
  const { endorsable } = baker.instance;
  const payload = endorsable?.payload ?? seat.payload();
  const signed = baker.sign("propose", hashOf(payload));
  const parentCertificate = chain.head?.certificate ?? null;
  const preendorsements = endorsable?.certificate ?? null;
  baker.effects.push(
    broadcast({ kind: "propose", ...signed, payload, parentCertificate, preendorsements }),
  );
}

/** Line 116. */
function lockAllows({ instance: { lock } }: Baker, proposal: Proposal): boolean {
  if (!lock || isSameValue(lock, proposal.subject)) return true;
  return lock.round <= (proposal.preendorsements?.subject.round ?? 0);
}

/** Lines 113-120. */
function preendorse(baker: Baker): void {
  const proposal = baker.buffer.proposalOf(baker.round);
  const { lock, endorsable } = baker.instance;
  if (proposal && lockAllows(baker, proposal) && baker.seat.isValid(proposal.payload)) {
    const signed = baker.sign("preendorse", proposal.subject.digest, proposal.preendorsements);
    baker.effects.push(broadcast({ kind: "vote", ...signed, preendorsements: null }));
  } else if (lock && endorsable) {
    baker.effects.push(broadcast({ kind: "preendorsements", endorsable }));
  }
}

/** Lines 122-127. */
function endorse(baker: Baker): void {
  const { endorsable } = baker.instance;
  if (endorsable?.certificate.subject.round !== baker.round) return;
  const { certificate } = endorsable;
  baker.update({ lock: certificate.subject });
  const signed = baker.sign("endorse", certificate.subject.digest, certificate);
  baker.effects.push(broadcast({ kind: "vote", ...signed, preendorsements: certificate }));
  // The next proposer may lack the payload, and has no time to pull it as the others have.
  const next = baker.chain.committee.proposer(baker.round + 1);
  if (next === baker.seat.index || baker.buffer.holds(certificate.subject, next)) return;
  baker.effects.push(send(next, { kind: "preendorsements", endorsable }));
}

const RULES = { propose, preendorse, endorse };

/** Lines 130-134. */
function decide(baker: Baker): boolean {
  const certificate = baker.buffer.quorum("endorse", baker.round, baker.chain.committee.quorum);
  const block = certificate && baker.withPayload(certificate);
  if (block) baker.decide(block);
  return block !== undefined;
}

/** Lines 36-61: begins the phase that the clock shows, unless that would be a step back. */
export function synchronize(baker: Baker): void {
  const { chain, nowMs } = baker;
  if (nowMs < chain.startMs) {
    baker.wakeAt(chain.startMs);
    return;
  }
  const position = positionAt(baker.options.phaseMs, nowMs - chain.startMs);
  if (position.round > baker.round && decide(baker)) return;
  baker.wakeAt(nowMs + position.leftMs);
  if (stepOf(position) <= baker.instance.step) return;
  baker.update({ step: stepOf(position) });
  baker.buffer.dropBefore(position.round);
  if (chain.committee.has(baker.seat.index)) RULES[position.phase](baker);
}
