import { PLOTS, PUBLISHED } from "../../src/entrants/tenderbake-accountable/stories.ts";
import { PROTOCOLS, play } from "../../src/index.ts";

export { PLOTS, PUBLISHED };

export const accountable = PROTOCOLS.get("tenderbake-accountable");

/** Plays a scenario, and keeps each correct node's last machine and every node's seat. */
export async function watched(stage, seed = 1, printed = undefined) {
  const [machines, seats] = [new Map(), []];
  const create = (seat, ...rest) => {
    seats[seat.index] = seat;
    return accountable.create(seat, ...rest);
  };
  const watcher = { handled: (node, machine) => machines.set(node, machine) };
  const withWatcher = (random) => ({ ...stage(random), watcher });
  const outcome = await play({ ...accountable, create }, withWatcher, seed, printed);
  const decisions = [...machines.values()]
    .flatMap((machine) => machine.decisionAt(1) ?? [])
    .sort((a, b) => a.certificate.subject.round - b.certificate.subject.round);
  return { ...outcome, machines, seat: seats.find(Boolean), decisions };
}

export function signersOf({ signatures }) {
  return signatures.map(({ signer }) => signer).sort();
}

/** Nodes 1 and 2 each run two correct machines. One pair talks with node 0, the other with node 3. */
export function twoFaced({ correct }) {
  const [pair, peers] = [
    [correct(), correct()],
    [0, 3],
  ];
  const drive = (side, input, nowMs) =>
    pair[side].handle(input, nowMs).flatMap((effect) => {
      if (effect.kind === "timer") return [{ ...effect, name: `${side}${effect.name}` }];
      if (effect.kind !== "send") return [];
      const audience = [1, 2, peers[side]].filter((to) => effect.to === "all" || effect.to === to);
      return audience.map((to) => ({ ...effect, to, message: { ...effect.message, side } }));
    });
  return {
    buffered: 0,
    handle(input, nowMs) {
      if (input.kind === "start") return [0, 1].flatMap((side) => drive(side, input, nowMs));
      if (input.kind === "timer")
        return drive(Number(input.name[0]), { ...input, name: input.name.slice(1) }, nowMs);
      return drive(
        peers.includes(input.from) ? peers.indexOf(input.from) : input.message.side,
        input,
        nowMs,
      );
    },
  };
}
