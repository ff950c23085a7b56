// Votes as CometBFT prints them, which monitoring tools parse.
import { toHex } from "@quorate/crypto";
import { SignedMsgType, type Vote } from "@quorate/proto/types";
import { formatTime, timeFromProto, type ValidatorSet } from "@quorate/types";

const FINGERPRINT_BYTES = 6;

function fingerprint(bytes: Uint8Array = new Uint8Array()): string {
  return toHex(bytes.subarray(0, FINGERPRINT_BYTES)).padEnd(2 * FINGERPRINT_BYTES, "0");
}

function voteText(vote: Vote | undefined): string {
  if (!vote) return "nil-Vote";
  const type = vote.type === SignedMsgType.PREVOTE ? "PREVOTE(Prevote)" : "PRECOMMIT(Precommit)";
  const who = `${vote.validatorIndex}:${fingerprint(vote.validatorAddress)}`;
  const where = `${vote.height}/${String(vote.round).padStart(2, "0")}/SIGNED_MSG_TYPE_${type}`;
  const what = [vote.blockId?.hash, vote.signature, vote.extension].map(fingerprint).join(" ");
  return `Vote{${who} ${where} ${what} @ ${formatTime(timeFromProto(vote.timestamp))}}`;
}

export function bitsText(bits: readonly boolean[]): string {
  return bits.map((bit) => (bit ? "x" : "_")).join("");
}

/** Takes the votes of one round and type. */
export function voteSetText(
  votes: readonly Vote[],
  { validators, totalPower }: ValidatorSet,
): { votes: string[]; bitArray: string } {
  const byIndex = new Map(votes.map((vote) => [vote.validatorIndex, vote]));
  const bits = validators.map((_, index) => byIndex.has(index));
  const voted = validators.reduce((sum, { power }, index) => (bits[index] ? sum + power : sum), 0n);
  const share = (Number(voted) / Number(totalPower)).toFixed(2);
  return {
    votes: validators.map((_, index) => voteText(byIndex.get(index))),
    bitArray: `BA{${bits.length}:${bitsText(bits)}} ${voted}/${totalPower} = ${share}`,
  };
}
