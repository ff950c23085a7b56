import { type Machine, send } from "@quorate/protocols/kit";
import { type Block, idOf, type Message, signClaim } from "@quorate/protocols/zlb";
import { nodesOf } from "../../conditions.ts";
import type { Lie, Means } from "../../entrant.ts";
import { selectively, silence, thenSilent, twins, twisted } from "../../lies/common.ts";
import { INVALID } from "../../seats.ts";
import { twoFaced } from "./two-faced.ts";

/** Votes to each node for another block that nobody proposed, so only relaying exposes it. */
function doubleVoting(means: Means<Message>): Machine<Message> {
  const { seat } = means;
  return twisted(means, means.correct(), (message, to) => {
    if (message.kind === "proofs") return [];
    if (message.kind !== "votes") return [send(to, message)];
    const votes = message.votes
      .filter(({ signer }) => signer === seat.index)
      .map(({ subject }) => signClaim(seat, { ...subject, block: `unheard of ${to}` }));
    return votes.length > 0 ? [send(to, { ...message, votes })] : [];
  });
}

/** In place of each commit, sends false proofs against its signers and a false rival. */
function forgery(means: Means<Message>): Machine<Message> {
  const { seat, conditions } = means;
  return twisted(means, means.correct(), (message, to) => {
    if (message.kind !== "commit") return [send(to, message)];
    const { chain, commit } = message;
    const { subject, signatures } = commit.certificate;
    const proofs = signatures.flatMap((signed) => {
      const first = { ...signed, subject };
      return [first, { ...first, subject: { ...subject, block: null } }].map((second) => ({
        first,
        second,
      }));
    });
    const value: Block = {
      kind: "block",
      parent: chain,
      payload: INVALID,
      payments: [],
      proofs: [],
      late: [],
    };
    const rival = { ...subject, block: idOf(value) };
    const { signature } = message.statement ?? { signature: seat.sign("") };
    const forged = nodesOf(conditions).map((signer) => ({ signer, signature }));
    const commits = [
      { certificate: { subject: rival, signatures: forged }, proofs: [], value },
      { certificate: { subject: rival, signatures: [] }, proofs, value },
      { ...commit, value },
    ];
    return [
      send<Message>(to, { kind: "proofs", chain, proofs }),
      ...commits.map((each) => send<Message>(to, { kind: "commit", chain, commit: each })),
    ];
  });
}

export const LIES: Readonly<Record<string, Lie<Message>>> = {
  silence,
  equivocation: twoFaced,
  twins,
  // Its votes too, since they complete the certificates.
  "selective-release": (means) => selectively(means, ({ kind }) => kind !== "proposals"),
  "double-voting": doubleVoting,
  "hit-and-run": thenSilent(twoFaced),
  forgery,
};
