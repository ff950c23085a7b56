import { GENESIS_QC, proposalOf, voteFor } from "@quorate/protocols/epoch-kit";
import { expect, test } from "vitest";
import { CALM } from "../../src/conditions.ts";
import { PROTOCOLS, play } from "../../src/index.ts";
import { INVALID, Seats } from "../../src/seats.ts";

/** Runs a protocol, and gives the outcome with what correct nodes sent to others. */
export async function observe(name, staging, printed?) {
  const sent = [];
  const watcher = { sent: (packet) => packet.from !== packet.to && sent.push(packet) };
  const outcome = await play(PROTOCOLS.get(name), () => ({ ...staging, watcher }), 1, printed);
  const ofKind = (kind) => sent.filter(({ message }) => message.kind === kind);
  return { ...outcome, ofKind };
}

export function calm(changes) {
  return { conditions: { ...CALM, ...changes } };
}

/** As printed, the scenario runs for hundreds of epochs, each a vote short of a QC. */
export async function staysOneVoteShort(name, scenario) {
  const { stage, flaw } = PROTOCOLS.get(name).scenarios[scenario];
  const run = await observe(name, { ...stage(), deadlineMs: 150_000 }, flaw.rule);
  expect(run.heights).toBe(0);
  const votes = run
    .ofKind("vote")
    .filter(({ to, message }) => to === 3 && message.subject.stage === 1);
  for (let epoch = 4; epoch <= 200; epoch++) {
    const cast = votes.filter(({ message }) => message.subject.epoch === epoch);
    expect(cast, `epoch ${epoch}`).toHaveLength(2);
  }
}

/** The printed voting test forks only with its release: `highest-seen` is that test without it. */
export async function forksOnlyByRelease(name) {
  const { stage } = PROTOCOLS.get(name).scenarios["released-lock"];
  const released = await observe(name, stage(), "release");
  expect(released.outputs.get(1).map(({ slot }) => slot)).toEqual([3]);
  expect(released.outputs.get(0).map(({ slot }) => slot)).toEqual([19]);
  expect((await observe(name, stage(), "highest-seen")).breach).toBeUndefined();
}

/** Node 0 of four, in epoch 1, which node 1 leads. */
function lone(name) {
  const seats = new Seats(4, () => 0).all;
  const machine = PROTOCOLS.get(name).create(seats[0], CALM, undefined);
  machine.handle({ kind: "start" }, 0);
  const isClocked = name !== "hotstuff";
  if (isClocked) machine.handle({ kind: "timer", name: "0" }, 0);
  const hear = (message) => machine.handle({ kind: "message", from: 3, message }, 1);
  const tick = () => (isClocked ? machine.handle({ kind: "timer", name: "1" }, 100) : []);
  const votesOn = (proposal) =>
    [...hear(proposal), ...tick()].filter(({ message }) => message?.kind === "vote");
  return { seats, machine, hear, votesOn };
}

export function qcOf(signers, subject) {
  const text = JSON.stringify(subject, Object.keys(subject).sort());
  const signatures = signers.map((seat) => ({ signer: seat.index, signature: seat.sign(text) }));
  return { subject, signatures };
}

/** What all three protocols do about bad messages and missing blocks. */
export function withstandsItsPeers(name, stages) {
  test("votes for a proper proposal", () => {
    const { seats, votesOn } = lone(name);
    expect(votesOn(proposalOf(seats[1], 1, GENESIS_QC))).toHaveLength(1);
  });

  const improper = {
    "from another than the leader": (seats) => proposalOf(seats[3], 1, GENESIS_QC),
    "with an invalid payload": (seats) => proposalOf(seats[1], 1, GENESIS_QC, INVALID),
    "whose QC is not its parent's": (seats) => proposalOf(seats[1], 1, GENESIS_QC, "x", "other"),
    "with a forged QC": (seats) =>
      proposalOf(seats[1], 1, qcOf([seats[1]], { ...GENESIS_QC.subject, block: "other" })),
    "whose payload was changed": (seats) => {
      const proposal = proposalOf(seats[1], 1, GENESIS_QC);
      return { ...proposal, block: { ...proposal.block, payload: "other" } };
    },
  };
  test.for(Object.keys(improper))("does not vote for a proposal %s", (key) => {
    const { seats, votesOn } = lone(name);
    expect(votesOn(improper[key](seats))).toEqual([]);
  });

  test("seeks the block of a true QC only, and takes only that block", () => {
    const { seats, machine, hear } = lone(name);
    const first = proposalOf(seats[1], 1, GENESIS_QC).block;
    const { block } = proposalOf(seats[2], 2, GENESIS_QC, "second", first.id);
    const subject = { type: "vote", epoch: 2, stage: stages, block: block.id };
    const [, b, c, z] = seats;
    for (const qc of [
      qcOf([c, z], subject),
      qcOf([c, z, z], subject),
      qcOf([b, c, z], { ...subject, type: "start" }),
    ]) {
      expect(hear({ kind: "certificate", qc })).toEqual([]);
    }
    const alarm = hear({ kind: "certificate", qc: qcOf([b, c, z], subject) }).at(-1);
    const ask = () => machine.handle(alarm, alarm.atMs)[0];
    expect(ask()).toMatchObject({ to: 1, message: { kind: "request", block: block.id } });
    expect(hear({ kind: "blocks", newestFirst: [{ ...block, payload: "x" }, first] })).toEqual([]);
    expect(ask()).toMatchObject({ to: "all", message: { kind: "request", block: block.id } });
    const [output] = hear({ kind: "blocks", newestFirst: [block, first] });
    expect(output.entries).toEqual(stages === 1 ? [first] : [first, block]);
    expect(ask()).toBeUndefined();
  });

  test("a flood of votes and proposals fills only a few places", () => {
    const { seats, machine, hear } = lone(name);
    for (let count = 0; count < 1000; count++) {
      for (const epoch of [1, count, 1 + count / 1000, -count]) {
        hear(proposalOf(seats[3], epoch, GENESIS_QC));
        for (const stage of [1, 2, 3, count, 1 + count / 1000]) {
          hear(voteFor(seats[3], epoch, stage, `block ${count}`));
        }
      }
    }
    // A vote in each stage of each open epoch. Only HotStuff's reach the one that node 3 leads.
    expect(machine.buffered).toBe(name === "hotstuff" ? 5 * stages + 1 : 2 * stages);
  });
}
