import { Command } from "commander";
import { explained, repeated, wholeNumberFlag } from "./flags.ts";
import type { LinksFlags } from "./links-check.ts";

/** The checker keeps a table of all pairs. */
const MAX_VALIDATORS = 1000;

const linkFlag = explained((text): [number, number] => {
  const [, one, other] = /^(\d{1,9})-(\d{1,9})$/.exec(text) ?? [];
  if (!one || !other) throw new Error("expected two validators' numbers, such as 0-1");
  if (Number(one) === Number(other)) throw new Error("expected two different validators");
  return [Number(one), Number(other)];
});

export function linksCommand(): Command {
  return new Command("links")
    .description("check whether a network's synchronous links let `granular` bear its faults")
    .requiredOption(
      "--validators <count>",
      "how many there are, numbered from 0",
      wholeNumberFlag(1, MAX_VALIDATORS),
    )
    .requiredOption(
      "--faults <count>",
      "how many may be faulty",
      wholeNumberFlag(0, MAX_VALIDATORS),
    )
    .option(
      "--link <a-b>",
      "two validators whose link is always timely; repeat it",
      repeated(linkFlag),
    )
    .option("--json", "print { sufficient, reason, faulty, cutOff }")
    .action(async (flags: LinksFlags) => {
      const { reportLinks } = await import("./links-check.ts");
      reportLinks(flags);
    });
}
