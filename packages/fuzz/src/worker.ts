// The process that makes the runs. Before each it tells the supervisor, which outlives a hang or crash.
import { writeSync } from "node:fs";
import { inspect } from "node:util";
import { Random } from "./random.ts";
import type { Job, News } from "./supervise.ts";
import { Tally, type Target } from "./target.ts";

const NEWS_FD = 3;

function tell(news: News): void {
  writeSync(NEWS_FD, `${JSON.stringify(news)}\n`);
}

process.on("uncaughtException", (error) => {
  tell({ kind: "threw", error: inspect(error).slice(0, 4000) });
  process.exit(1);
});

const { module, firstSeed, runs }: Job = JSON.parse(process.argv[2] as string);
const { TARGETS }: { TARGETS: Record<string, Target> } = await import(module);
for (const [target, count] of Object.entries(runs)) {
  tell({ kind: "began", target, seed: firstSeed });
  const run = await (TARGETS[target] as Target).prepare();
  const tally = new Tally();
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    tell({ kind: "began", target, seed });
    await run(new Random(seed), tally);
  }
  tell({ kind: "passed", result: { target, runs: count, ...tally } });
}
