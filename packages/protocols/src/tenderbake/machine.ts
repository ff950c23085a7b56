import { type Input, type Machine, type Seat, timer } from "../kit/index.ts";
import { onPreendorsements, onProposal, onVote } from "./admission.ts";
import { Baker, type Instance, type Saved } from "./baker.ts";
import type { Fitness, Message, Quorum } from "./messages.ts";
import type { Options } from "./options.ts";
import { parse } from "./parse.ts";
import { synchronize } from "./phases.ts";
import { repairsBut } from "./printed.ts";
import { Pulls } from "./pulls.ts";

export interface Status extends Fitness, Instance {
  readonly round: number;
  /** The endorsements of the head, and its id. */
  readonly head: Quorum | null;
  readonly parent: string;
  /** When the level began, going by the chain. */
  readonly startMs: number;
  readonly bakers: readonly number[];
}

export interface Tenderbake extends Machine<Message> {
  readonly status: Status;
  /** For a level up to the one being decided. */
  bakersAt(level: number): readonly number[];
}

function statusOf({ fitness, instance, round, chain }: Baker): Status {
  // Spreading these would take a third of a simulation's time.
  const { level, endorsableRound, headRound } = fitness;
  const { step, lock, endorsable } = instance;
  const { parent, startMs } = chain;
  const [head, bakers] = [chain.head?.certificate ?? null, chain.committee.bakers];
  return {
    level,
    endorsableRound,
    headRound,
    step,
    lock,
    endorsable,
    round,
    head,
    parent,
    startMs,
    bakers,
  };
}

export function createTenderbake(seat: Seat, options: Options): Tenderbake {
  const { genesisMs, pullEveryMs, committeeLag = 1 } = options;
  if (!Number.isFinite(genesisMs)) throw new RangeError(`genesisMs is ${genesisMs}, not a time`);
  if (!(pullEveryMs > 0)) throw new RangeError(`pullEveryMs is ${pullEveryMs}, not positive`);
  if (!(committeeLag >= 1)) throw new RangeError(`committeeLag is ${committeeLag}, below 1`);
  const baker = new Baker(seat, options, repairsBut(options.printed));
  const pulls = new Pulls(baker);

  function onMessage(from: number, message: Message): void {
    const pull = (): void => pulls.askOnce(from);
    if (message.kind === "propose") onProposal(baker, message, pull);
    else if (message.kind === "vote") onVote(baker, message, pull);
    else if (message.kind === "preendorsements") onPreendorsements(baker, message.endorsable, pull);
    else if (message.kind === "pull") pulls.onRequest(from, message.fitness);
    else pulls.onReply(from, message);
  }

  function onTimer(name: string): void {
    if (name !== "pull" && name !== `phase ${baker.alarm}`) return;
    pulls.renewLimits();
    // At a pull too, in case the clock has been put forward since the phase's timer was set.
    synchronize(baker);
    if (name !== "pull") return;
    pulls.ask("all");
    baker.effects.push(timer(baker.nowMs + pullEveryMs, "pull"));
  }

  function dispatch(input: Input<Message>): void {
    if (input.kind === "timer") onTimer(input.name);
    else if (input.kind === "start") {
      if (input.saved) baker.restore(input.saved as Saved);
      onTimer("pull");
    } else {
      const parsed = parse(input.message);
      const message = parsed && baker.repairs.heeded(parsed, baker);
      if (message) onMessage(input.from, message);
    }
  }

  return {
    handle(input, nowMs) {
      baker.nowMs = nowMs;
      baker.effects = [];
      dispatch(input);
      return baker.effects;
    },
    get buffered() {
      return baker.buffer.size;
    },
    get status() {
      return statusOf(baker);
    },
    bakersAt: (level) => baker.chain.committeeAt(level).bakers,
  };
}
