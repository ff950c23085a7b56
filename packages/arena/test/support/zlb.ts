import { Zlb } from "@quorate/protocols/zlb";
import { CALM } from "../../src/conditions.ts";
import { settingsOf } from "../../src/entrants/zlb/settings.ts";
import { PROTOCOLS, play, scenariosOf } from "../../src/index.ts";
import { Seats } from "../../src/seats.ts";

export const zlb = PROTOCOLS.get("zlb");

/** Plays a scenario, and keeps the correct nodes, the statuses that each had, and what they sent. */
export async function observe(name, { seed = 1, printed } = {}) {
  const [nodes, statuses, sent] = [new Map(), new Map(), []];
  const watcher = {
    sent(packet) {
      if (packet.from === packet.to) sent.push(packet);
    },
    handled(node, machine) {
      nodes.set(node, machine);
      const had = statuses.get(node) ?? [];
      if (had.at(-1) !== machine.status) statuses.set(node, [...had, machine.status]);
    },
  };
  const stage = typeof name === "string" ? scenariosOf(zlb).get(name).stage : name;
  const outcome = await play(zlb, (random) => ({ ...stage(random), watcher }), seed, printed);
  const commits = sent.flatMap(({ message }) => message.commit ?? []);
  return { ...outcome, nodes, statuses, sent, commits };
}

/** The last member alone, to be given messages by hand. */
export function oneMember(validators, candidates = 0) {
  const seats = new Seats(validators + candidates, () => 0).all;
  const seat = seats[validators - 1];
  const settings = settingsOf({ ...CALM, validators: seats.length, candidates });
  const node = new Zlb(seat, settings);
  node.handle({ kind: "start" }, 0);
  const give = (body) =>
    node
      .handle({ kind: "message", from: 0, message: { chain: "genesis", ...body } }, 0)
      .flatMap((effect) => effect.message ?? []);
  return { seats, node, give };
}
