import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { toHex } from "@quorate/crypto";
import { Command } from "commander";
import { quorateBinary } from "../binary.ts";
import { commandOf } from "../engines/home.ts";
import { hardware } from "../report/hardware.ts";
import { startGateways } from "./gateways.ts";
import { FAULTY, ROUNDS, scenarioOf, VALIDATORS } from "./scenario.ts";

const { deadline } = new Command("pnpm bench:audit")
  .description("time the audit of a large fork, against scripted gateways on loopback")
  .option("--deadline <duration>", "the audit's, which an amnesia fork waits out", "10s")
  .parse()
  .opts<{ deadline: string }>();

interface Report {
  readonly proven: readonly { address: string }[];
  readonly unjustified: readonly { address: string }[];
  readonly gateways?: readonly { answered: boolean }[];
}

async function audit(...args: string[]): Promise<Report & { start: number; end: number }> {
  const start = performance.now();
  const command = commandOf(quorateBinary(), ["audit", ...args, "--json"]);
  const { stdout } = await promisify(execFile)(...command, { maxBuffer: 2 ** 26 });
  return { ...JSON.parse(stdout), start, end: performance.now() };
}

async function measure(name: string, expected: "proven" | "unjustified"): Promise<void> {
  const scenario = scenarioOf(expected === "proven");
  const gateways = await startGateways(scenario);
  const folder = mkdtempSync(join(tmpdir(), "quorate-audit-"));
  try {
    const proof = join(folder, "proof.json");
    const asking = gateways.urls.flatMap((url) => ["--gateway", url]);
    const found = await audit(...asking, "--deadline", deadline, "--out", proof);
    const checked = await audit("verify", proof);
    const heard = found.gateways?.filter(({ answered }) => answered).length;
    const faulty = scenario.fork.validators.validators.slice(0, FAULTY);
    for (const report of [found, checked]) {
      const accused = report[expected].map(({ address }) => address);
      const guilty = faulty.map(({ address }) => toHex(address));
      if (accused.join() === guilty.join()) continue;
      throw new Error(
        `${accused.length} are ${expected}, not the faulty; ${heard} gateways answered`,
      );
    }
    const seconds = (from: number, to: number): string => `${((to - from) / 1000).toFixed(1)} s`;
    const cells = [
      `${name}: ${FAULTY} ${expected}`,
      heard,
      seconds(found.start, gateways.lastAnswerAt()),
      seconds(found.start, found.end),
      `${Math.round(statSync(proof).size / 1024)} KiB`,
      seconds(checked.start, checked.end),
    ];
    console.log(`| ${cells.join(" | ")} |`);
  } finally {
    gateways.stop();
    rmSync(folder, { recursive: true });
  }
}

console.log(`${VALIDATORS} validators, ${ROUNDS} rounds, real signatures and scripted gateways.`);
console.log(`The deadline is ${deadline}. ${hardware()}\n`);
console.log("| Fork | Gateways heard | Last answer | `audit` | Proof | `audit verify` |");
console.log("| --- | --- | --- | --- | --- | --- |");
await measure("Double prevotes", "proven");
await measure("Amnesia", "unjustified");
