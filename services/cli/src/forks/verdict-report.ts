import { toHex } from "@quorate/crypto";
import type { Fork } from "@quorate/forks";
import type { Accused, MissingPolka, Verdict } from "@quorate/forks/audit";
import { type BlockId, formatBlockId, type Vote, voteToJson } from "@quorate/types";
import { quoted } from "./committee.ts";

export function verdictJson(fork: Fork, verdict: Verdict): object {
  const listed = ({ address, power, votes }: Accused): object => {
    return { address: toHex(address), power: `${power}`, votes: votes.map(voteToJson) };
  };
  const { missing } = verdict;
  return {
    chainId: fork.chainId,
    height: fork.height,
    validatorsHash: toHex(fork.validators.hash),
    commits: fork.commits.map(({ blockId, round }) => ({ blockId: formatBlockId(blockId), round })),
    totalPower: `${fork.validators.totalPower}`,
    provenPower: `${verdict.provenPower}`,
    unjustifiedPower: `${verdict.unjustifiedPower}`,
    proven: verdict.proven.map(listed),
    unjustified: verdict.unjustified.map(listed),
    missing: missing ? { ...missing, blockId: formatBlockId(missing.blockId) } : null,
  };
}

/** Two blocks may share their header's hash, so both hashes are shown. */
function shortId({ hash, parts }: BlockId): string {
  return `${toHex(hash).slice(0, 12)}:${parts.total}:${toHex(parts.hash).slice(0, 6)}`;
}

function voteText({ type, round, blockId }: Vote): string {
  return `${type} for ${blockId ? shortId(blockId) : "nil"} in round ${round}`;
}

function section(title: string, accused: readonly Accused[], sum: bigint, total: bigint): string[] {
  if (accused.length === 0) return ["", `${title}: nobody`];
  const who = `${accused.length} validator${accused.length === 1 ? "" : "s"}`;
  const percent = (Number((sum * 1000n) / total) / 10).toFixed(1);
  return [
    "",
    `${title}: ${who}, with ${sum} of ${total} voting power (${percent}%)`,
    ...accused.flatMap(({ address, power, votes }) => [
      `  ${toHex(address)}  power ${power}`,
      ...votes.map((vote) => `    ${voteText(vote)}`),
    ]),
  ];
}

function caveat({ blockId, fromRound, toRound }: MissingPolka): string[] {
  const rounds = fromRound === toRound ? `round ${toRound}` : `rounds ${fromRound} to ${toRound}`;
  return [
    `They have to show a quorum of prevotes for ${shortId(blockId)} from ${rounds}.`,
    "This is not proof: a correct validator is listed until its justification is collected.",
    "Never slash on it automatically.",
  ];
}

export function verdictLines(fork: Fork, verdict: Verdict): string[] {
  const { totalPower, hash } = fork.validators;
  return [
    `Fork of ${quoted(fork.chainId)} at height ${fork.height}`,
    `  validators hash  ${toHex(hash)}`,
    ...fork.commits.map(({ blockId, round }) => {
      return `  block            ${toHex(blockId.hash)}, committed in round ${round}`;
    }),
    ...section("Proven guilty", verdict.proven, verdict.provenPower, totalPower),
    ...section("Unjustified", verdict.unjustified, verdict.unjustifiedPower, totalPower),
    ...(verdict.missing ? caveat(verdict.missing) : []),
  ];
}
