import type { Signature } from "../kit/index.ts";
import type { Ballot, Block, Message, Quorum } from "./messages.ts";

const MALFORMED = new Error("a malformed message");

function refuse(): never {
  throw MALFORMED;
}

const fields = (it: unknown): Record<string, unknown> =>
  typeof it === "object" && it !== null ? (it as Record<string, unknown>) : refuse();
const text = (it: unknown): string => (typeof it === "string" ? it : refuse());
const hash = (it: unknown): string => (text(it).length === 64 ? text(it) : refuse());
const count = (it: unknown, least = 0): number =>
  typeof it === "number" && Number.isSafeInteger(it) && it >= least ? it : refuse();
const list = (it: unknown): unknown[] => (Array.isArray(it) ? it : refuse());

function ballot(it: unknown, ...types: Ballot["type"][]): Ballot {
  const { type, level, round, parent, digest } = fields(it);
  return {
    type: types.find((each) => each === type) ?? refuse(),
    level: count(level, 1),
    round: count(round, 1),
    parent: hash(parent),
    digest: hash(digest),
  };
}

function signature(it: unknown): Signature {
  return { signer: count(fields(it).signer), signature: text(fields(it).signature) };
}

function quorum(it: unknown, type: Ballot["type"]): Quorum {
  const { subject, signatures } = fields(it);
  return { subject: ballot(subject, type), signatures: list(signatures).map(signature) };
}

function quorumOrNull(it: unknown, type: Ballot["type"]): Quorum | null {
  return it === null ? null : quorum(it, type);
}

function block(it: unknown, type: Ballot["type"]): Block {
  return { payload: text(fields(it).payload), certificate: quorum(fields(it).certificate, type) };
}

function message(it: Record<string, unknown>): Message {
  const { kind } = it;
  switch (kind) {
    case "propose":
      return {
        kind,
        subject: ballot(it.subject, "propose"),
        ...signature(it),
        payload: text(it.payload),
        parentCertificate: quorumOrNull(it.parentCertificate, "endorse"),
        preendorsements: quorumOrNull(it.preendorsements, "preendorse"),
      };
    case "vote":
      return {
        kind,
        subject: ballot(it.subject, "preendorse", "endorse"),
        ...signature(it),
        preendorsements: quorumOrNull(it.preendorsements, "preendorse"),
      };
    case "preendorsements":
      return { kind, endorsable: block(it.endorsable, "preendorse") };
    case "pull": {
      const { level, endorsableRound, headRound } = fields(it.fitness);
      const rounds = { endorsableRound: count(endorsableRound), headRound: count(headRound) };
      return { kind, fitness: { level: count(level, 1), ...rounds } };
    }
    case "chain":
      return {
        kind,
        base: quorumOrNull(it.base, "endorse"),
        blocks: list(it.blocks).map((each) => block(each, "endorse")),
        endorsable: it.endorsable === null ? null : block(it.endorsable, "preendorse"),
        hasMore: it.hasMore === true,
      };
    default:
      return refuse();
  }
}

function unlessMalformed<Parsed>(read: () => Parsed): Parsed | undefined {
  try {
    return read();
  } catch (error) {
    if (error === MALFORMED) return undefined;
    throw error;
  }
}

/** A copy with only the known fields, and each certificate of its place's type. Else undefined. */
export function parse(data: unknown): Message | undefined {
  return unlessMalformed(() => message(fields(data)));
}

export function parseBallot(data: unknown, ...types: Ballot["type"][]): Ballot | undefined {
  return unlessMalformed(() => ballot(data, ...types));
}

export function parseQuorums(data: unknown, type: Ballot["type"]): Quorum[] | undefined {
  return unlessMalformed(() => list(data).map((each) => quorum(each, type)));
}
