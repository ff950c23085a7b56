// What a consensus message sets off (lines 77-101). `pull` asks its sender for its chain.
import { hashOf } from "../kit/index.ts";
import type { Baker } from "./baker.ts";
import {
  type Ballot,
  type Endorsable,
  holdsItsPayload,
  isSameValue,
  type Proposal,
  type Quorum,
  type Vote,
} from "./messages.ts";

type Pull = () => void;

/** Lines 79 and 83-84. Another parent may be the better head, so it too is worth a pull. */
function isOnHead({ chain }: Baker, { level, parent }: Ballot, pull: Pull): boolean {
  if (level === chain.level && parent === chain.parent) return true;
  if (level >= chain.level) pull();
  return false;
}

/** Lines 79-80. */
function isAdmissible(baker: Baker, message: Proposal | Vote): boolean {
  const { round } = message.subject;
  return (
    (round === baker.round || round === baker.round + 1) &&
    baker.buffer.hasRoomFor(message) &&
    baker.chain.committee.cast(message)
  );
}

/** Section 6.3. The application checks the payload later, when the baker is to preendorse it. */
function isValid({ chain }: Baker, proposal: Proposal): boolean {
  const { subject, signer, payload, parentCertificate, preendorsements } = proposal;
  const justifiesParent = parentCertificate
    ? parentCertificate.subject.round === chain.head?.certificate.subject.round &&
      chain.certifiesHead(parentCertificate)
    : !chain.head;
  const justifiesValue =
    !preendorsements ||
    (preendorsements.subject.round < subject.round &&
      isSameValue(preendorsements.subject, subject) &&
      chain.committee.signed(preendorsements));
  const isProposer = signer === chain.committee.proposer(subject.round);
  return isProposer && justifiesParent && justifiesValue && hashOf(payload) === subject.digest;
}

function isNews(baker: Baker, { subject }: Quorum): boolean {
  return subject.round > baker.fitness.endorsableRound && subject.parent === baker.chain.parent;
}

/** Lines 86-89. */
function assemble(baker: Baker, round: number): void {
  if (round <= baker.fitness.endorsableRound) return;
  const certificate = baker.buffer.quorum("preendorse", round, baker.chain.committee.quorum);
  const endorsable = certificate && baker.withPayload(certificate);
  if (endorsable) baker.update({ endorsable });
}

/** Lines 90-95, for preendorsements that come without their payload. */
function extract(baker: Baker, certificate: Quorum | null, pull: Pull): void {
  if (!certificate || !isNews(baker, certificate)) return;
  const endorsable = baker.withPayload(certificate);
  if (!endorsable) pull();
  else if (baker.chain.committee.signed(certificate)) baker.update({ endorsable });
}

/** Lines 90-95. It takes no slot, so it may be of any round. */
export function onPreendorsements(baker: Baker, endorsable: Endorsable, pull: Pull): void {
  const { certificate } = endorsable;
  if (!isOnHead(baker, certificate.subject, pull) || !isNews(baker, certificate)) return;
  if (baker.chain.committee.signed(certificate) && holdsItsPayload(endorsable)) {
    baker.update({ endorsable });
  }
}

/** A proposer whose clock is a little ahead shows that this level is over, and is not dropped. */
function crossBoundary(baker: Baker, certificate: Quorum | null): void {
  if (certificate?.subject.parent !== baker.chain.parent) return;
  const block = baker.withPayload(certificate);
  if (block && baker.chain.committee.signed(certificate)) baker.decide(block);
}

export function onProposal(baker: Baker, proposal: Proposal, pull: Pull): void {
  crossBoundary(baker, proposal.parentCertificate);
  if (!isOnHead(baker, proposal.subject, pull)) return;
  if (!isAdmissible(baker, proposal) || !isValid(baker, proposal)) return;
  baker.buffer.add(proposal);
  extract(baker, proposal.preendorsements, pull);
  assemble(baker, proposal.subject.round);
}

/** A vote is kept even without its proposal, but its preendorsements never are. */
export function onVote(baker: Baker, vote: Vote, pull: Pull): void {
  const { subject, signer, signature } = vote;
  if (!isOnHead(baker, subject, pull) || !isAdmissible(baker, vote)) return;
  baker.buffer.add({ subject, signer, signature });
  extract(baker, vote.preendorsements, pull);
  assemble(baker, subject.round);
}
