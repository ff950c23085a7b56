import type { Chaos } from "./chaos.ts";
import { type Ballot, NIL, valueOfHash } from "./check/ballots.ts";
import { checkDurable } from "./check/devices.ts";
import { checkMaySign } from "./check/halts.ts";
import type { ProgressWatch } from "./check/progress-watch.ts";
import type { Director } from "./fork/director.ts";
import type { Theatre } from "./fork/theatre.ts";
import { retainHeightOf } from "./late-plan.ts";
import { isDiskFull } from "./machine/disk.ts";
import type { Machine, MachineObserver } from "./machine/machine.ts";
import { isCorrect } from "./plan.ts";
import type { Moment } from "./trace.ts";

/** The world, as a machine's observer sees it. */
interface Audience extends Theatre {
  readonly chaos: Chaos;
  readonly progress: ProgressWatch;
  readonly director: Director | undefined;
  note(place: number, moment: Omit<Moment, "atMs" | "place">): void;
  grew(height: number, hash: Uint8Array): void;
  committed(name: string, height: number): void;
  failed(where: string, error: unknown): void;
}

/** Shows what happens inside one machine to the trace, the checkers and those who make trouble. */
export function observerOf(world: Audience, place: number): MachineObserver {
  const { plan, scheduler, referee, director, report } = world;
  const machine = world.machines[place] as Machine;
  const { node } = machine;
  // A node without a key never signs.
  const validator = node.validator as number;

  function signed(signature: Uint8Array, ballot: Ballot): void {
    const { kind, height, round, value } = ballot;
    world.note(place, { kind, height, round, value });
    referee.signed(place, signature, ballot);
    world.check(checkDurable(ballot, machine.disk, report));
    if (isCorrect(node)) world.progress.signed(ballot);
    if (kind === "precommit" && value !== NIL) world.chaos.locked(place);
  }

  return {
    signing() {
      if (director) world.check(checkMaySign(machine, report));
    },
    signedVote(vote) {
      const { type: kind, height, round } = vote;
      const value = valueOfHash(vote.blockId?.hash);
      signed(vote.signature, { validator, kind, height, round, value, validRound: -1 });
      world.inspector.signed(place, vote);
      director?.signed(validator, place, vote);
    },
    signedProposal({ height, round, validRound, blockId, signature }) {
      const value = valueOfHash(blockId.hash);
      signed(signature, { validator, kind: "proposal", height, round, value, validRound });
    },
    finalized(block, appHash) {
      const { height, hash, txs } = block;
      world.note(place, { kind: "decision", height, value: valueOfHash(hash) });
      machine.receipts.executed(txs);
      const { tip } = referee.chain;
      referee.finalized(place, block, appHash);
      if (referee.chain.tip > tip) world.grew(height, hash);
    },
    retainHeight: () => retainHeightOf(plan, (name) => referee.chain.committedBy(name)),
    committed(height) {
      if (isCorrect(node)) world.committed(node.name, height);
    },
    lostTx: (hash) => report("durability", `${node.name} lost the acknowledged tx ${hash}`),
    failed(error) {
      if (isDiskFull(error)) scheduler.after(0, () => world.crash(place));
      else if (isCorrect(node)) world.failed(node.name, error);
    },
  };
}
