import { hashOf, sign } from "@quorate/protocols/kit";
import { createTenderbake, memoryStore } from "@quorate/protocols/tenderbake";
import { Seats } from "../../src/seats.ts";

/** One Tenderbake node of four, driven by hand. A phase of round r lasts r seconds. */
export function oneBaker(index = 3, changes = {}) {
  const seats = new Seats(changes.size ?? 4, () => 0).all;
  const options = {
    genesisMs: 0,
    phaseMs: (round) => 1000 * round,
    pullEveryMs: 5000,
    chain: memoryStore(),
    ...changes,
  };
  const node = {
    options,
    saved: undefined,
    handle(input, nowMs) {
      const effects = node.machine.handle(input, nowMs);
      const saved = effects.findLast(({ kind }) => kind === "save");
      if (saved) node.saved = JSON.parse(JSON.stringify(saved.state));
      return effects;
    },
    start(nowMs = 0) {
      node.machine = createTenderbake(seats[index], options);
      return node.handle({ kind: "start", saved: node.saved }, nowMs);
    },
    tick: (nowMs) => node.handle({ kind: "timer", name: "pull" }, nowMs),
    hear: (message, from = 0) => node.handle({ kind: "message", from, message }, 0),
    ballot(type, round, payload) {
      const { level, parent } = node.machine.status;
      return { type, level, round, parent, digest: hashOf(payload) };
    },
    quorum: (subject, signers = [0, 1, 2]) => ({
      subject,
      signatures: signers.map((signer) => ({
        signer,
        signature: sign(seats[signer], subject).signature,
      })),
    }),
    vote: (signer, ...about) => ({
      kind: "vote",
      ...sign(seats[signer], node.ballot(...about)),
      preendorsements: null,
    }),
    proposal: (signer, round, payload) => ({
      ...node.vote(signer, "propose", round, payload),
      kind: "propose",
      payload,
      parentCertificate: node.machine.status.head,
    }),
    block: (round, payload, signers) => ({
      payload,
      certificate: node.quorum(node.ballot("endorse", round, payload), signers),
    }),
    reply: (parts) => ({
      kind: "chain",
      base: null,
      blocks: [],
      endorsable: null,
      hasMore: false,
      ...parts,
    }),
    /** Has it pull one more block. */
    grow: (round, payload) => node.hear(node.reply({ blocks: [node.block(round, payload)] })),
  };
  node.start();
  return node;
}
