import { Command, Option } from "commander";
import { LOCAL_NODE, nodeFlag } from "./client.ts";
import { repeated, wholeNumberFlag } from "./flags.ts";
import type { LoadFlags } from "./load-run.ts";

const DAY_SECONDS = 86_400;
/** Room for a key that no other transaction has, and for a value. */
const MIN_TX_BYTES = 32;

export function loadCommand(): Command {
  const many = wholeNumberFlag(1, 1_000_000);
  return new Command("load")
    .description("send key=value transactions to a test chain, and measure what its blocks take")
    .option(
      "--node <url...>",
      `the gateways to share the load (default: ${LOCAL_NODE})`,
      repeated(nodeFlag),
    )
    .addOption(
      new Option("--rate <n>", "send this many a second, whatever the answers")
        .argParser(many)
        .conflicts("inFlight"),
    )
    .option("--in-flight <n>", "or keep this many uncommitted", many, 2000)
    .option("--seconds <n>", "how long to measure", wholeNumberFlag(1, DAY_SECONDS), 10)
    .option("--warm-up <n>", "seconds of load before that", wholeNumberFlag(0, DAY_SECONDS), 2)
    .option("--size <bytes>", "of a transaction", wholeNumberFlag(MIN_TX_BYTES, 2 ** 20), 1024)
    .option("--batch <n>", "transactions to a request", wholeNumberFlag(1, 1000), 10)
    .option("--samples <n>", "transactions a second to time", wholeNumberFlag(0, 100), 10)
    .option("--json", "print the figures as JSON")
    .action(async (flags: Partial<LoadFlags> & Omit<LoadFlags, "node">) => {
      const { load } = await import("./load-run.ts");
      await load({ node: [nodeFlag(LOCAL_NODE)], ...flags });
    });
}
