import type { Fork, Polka } from "@quorate/forks";
import type { JustificationSource } from "@quorate/forks/audit";
import { commitFromProto, equalBlockIds } from "@quorate/types";
import type { Machine } from "../machine/machine.ts";
import type { Attack } from "./attack.ts";

/** The site's own call, as its gateway makes it. */
export function siteSource(machine: Machine): JustificationSource {
  return async (question) => {
    const answer = await machine.chain?.justifications(question);
    if (!answer) throw new Error(`${machine.node.name} is down`);
    return answer.polkas.map(commitFromProto);
  };
}

/** `polkas` are all that the coalition brought about, at any height. */
export function coalitionSource(
  answers: Attack["answers"],
  polkas: readonly Polka[],
  fork: Fork,
): JustificationSource {
  return async ({ fromRound }) => {
    if (answers === "silence") throw new Error("the coalition does not answer");
    if (answers === "withholding") return [];
    // All but the earliest for each block. Later ones hold the prevotes of validators that were misled.
    const telling = fork.commits.map(({ blockId }) =>
      polkas.find((polka) => polka.round >= fromRound && equalBlockIds(polka.blockId, blockId)),
    );
    const others = polkas.filter((polka) => !telling.includes(polka)).reverse();
    const backdated = others.map((polka) => ({ ...polka, round: fromRound }));
    return [...others, ...backdated.slice(0, 1), ...fork.commits];
  };
}
