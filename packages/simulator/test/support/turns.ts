import { equalBytes } from "@quorate/crypto";
import { expect } from "vitest";
import { SCENARIOS } from "../../src/index.ts";
import { seatsAt, validatorKey } from "../../src/keys.ts";
import { packetOf } from "../../src/network/packet.ts";
import { layOut } from "../../src/topology.ts";
import { World } from "../../src/world.ts";

export const PROPOSE_MS = 1000;

/** A busy mesh of equal validators, each with its lies, which runs for `forMs` and two heights more. */
export function busyWorld(lies, forMs, changes = {}) {
  return new World({
    ...SCENARIOS.get("calm").plan(1),
    powers: lies.map(() => 10n),
    ...layOut(lies, "mesh"),
    stableAtMs: forMs,
    stableAtHeight: Number.POSITIVE_INFINITY,
    heights: 2,
    delayMs: { min: 10, max: 10 },
    timeoutMs: { base: PROPOSE_MS / 2, delta: 100 },
    silentRetryMs: 3_600_000,
    txEveryMs: 30,
    ...changes,
  });
}

export const placeOf = ({ plan }, validator) =>
  plan.nodes.findIndex((node) => node.validator === validator);

/** Nothing passes to or from the validator in that time. */
export function cutOff(world, validator, fromMs, untilMs) {
  const place = placeOf(world, validator);
  const { scheduler, network } = world;
  scheduler.after(fromMs, () => network.partition((from, to) => from === place || to === place));
  scheduler.after(untilMs, () => network.partition(() => false));
}

/** Puts `meddle` between every sender and the network. It calls `pass` with what is to go on. */
export function intercept({ network }, meddle) {
  const transmit = network.transmit.bind(network);
  network.transmit = (end, packet) => meddle(end, packet, (passed) => transmit(end, passed));
}

export function withoutVotesOf(validator, packet) {
  if (packet.message?.$case !== "votes") return packet;
  const { address } = validatorKey(validator);
  const votes = packet.message.value.votes.filter(
    (vote) => !equalBytes(vote.validatorAddress, address),
  );
  return packetOf({ $case: "votes", value: { votes } });
}

export function moveAway(world, validator, delayMs) {
  const place = placeOf(world, validator);
  intercept(world, ({ from, to }, packet, pass) => {
    if (from === place || to === place) world.scheduler.after(delayMs, () => pass(packet));
    else pass(packet);
  });
}

/**
 * Runs the world, and returns each round as the witness saw it. Among equal powers CometBFT's
 * rotation goes by address, a step for each height and round, and every proposal must fit that.
 */
export async function turnsOf(world, witness) {
  await world.run();
  expect(world.breach).toBeUndefined();
  const { plan, trace } = world;
  const seats = seatsAt(plan, 1);
  const proposerOf = ({ height, round }) => seats[(height - 1 + round) % seats.length];
  for (const moment of trace.moments.filter(({ kind }) => kind === "proposal")) {
    expect(plan.nodes[moment.place].validator).toBe(proposerOf(moment));
  }
  const seen = trace.moments.filter(({ place }) => place === placeOf(world, witness));
  const rounds = seen.filter(({ kind }) => kind === "round");
  return rounds.slice(0, -1).map(({ height, round, atMs }, index) => {
    const next = rounds[index + 1];
    const prevote = seen.find(
      (moment) => moment.kind === "prevote" && moment.height === height && moment.round === round,
    );
    return {
      height,
      round,
      atMs,
      proposer: proposerOf({ height, round }),
      isDecided: next.height > height,
      tookMs: next.atMs - atMs,
      waitedMs: prevote && prevote.atMs - atMs,
    };
  });
}

/** A letter for each of the validator's turns: Proposed, Waited for in vain, or skipped. */
export function storyOf(turns, validator) {
  return turns
    .filter(({ proposer }) => proposer === validator)
    .map(({ isDecided, tookMs }) => (isDecided ? "P" : tookMs >= PROPOSE_MS ? "W" : "s"))
    .join("");
}
