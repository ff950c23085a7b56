import { hashOf, type Seat } from "@quorate/protocols/kit";
import {
  type ChainStore,
  createTenderbake,
  memoryStore,
  type Options,
  type Tenderbake,
} from "@quorate/protocols/tenderbake";
import { type Conditions, nodesOf } from "../../conditions.ts";
import { phasesOf, settingsOf } from "./settings.ts";

/** A correct node's disk, which outlasts its machine. A seat belongs to one run. */
const disks = new WeakMap<Seat, ChainStore>();

function committeeRule(conditions: Conditions): NonNullable<Options["committee"]> {
  const { committees, committeeSize, committeeLag } = settingsOf(conditions);
  return (level, decided) => {
    const nodes = nodesOf(conditions);
    const given = committees[level - 1];
    if (given || committeeSize === nodes.length) return given ?? nodes;
    const lot = hashOf(level, decided(level - committeeLag) ?? "");
    const draw = (at: number): number => Number.parseInt(lot.slice(at % 60, (at % 60) + 4), 16);
    return Array.from({ length: committeeSize }, (_, at) =>
      nodes.splice(draw(4 * at) % nodes.length, 1),
    ).flat();
  };
}

/** The same machine, but on its node's clock. */
export function onItsClock<Node extends Tenderbake>(
  machine: Node,
  seat: Seat,
  conditions: Conditions,
): Node {
  const errors = settingsOf(conditions).clocks.filter(({ node }) => node === seat.index);
  if (errors.length === 0) return machine;
  const handle: Tenderbake["handle"] = (input, nowMs) => {
    const offsetMs = errors
      .filter(({ duringMs }) => !duringMs || (duringMs[0] <= nowMs && nowMs < duringMs[1]))
      .reduce((sumMs, error) => sumMs + error.offsetMs, 0);
    return machine
      .handle(input, nowMs + offsetMs)
      .map((it) => (it.kind === "timer" ? { ...it, atMs: it.atMs - offsetMs } : it));
  };
  return Object.assign(Object.create(machine) as Node, { handle });
}

export function optionsOf(seat: Seat, conditions: Conditions): Options {
  const settings = settingsOf(conditions);
  const chain = disks.get(seat) ?? memoryStore();
  if (conditions.faulty[seat.index] === undefined) disks.set(seat, chain);
  return {
    genesisMs: 0,
    phaseMs: phasesOf(settings),
    pullEveryMs: settings.pullEveryMs,
    committee: committeeRule(conditions),
    committeeLag: settings.committeeLag,
    chain,
  };
}

export function createNode(seat: Seat, conditions: Conditions, printed?: string): Tenderbake {
  const machine = createTenderbake(seat, { ...optionsOf(seat, conditions), printed });
  return onItsClock(machine, seat, conditions);
}
