import { fileURLToPath } from "node:url";
import { startBrowser } from "@quorate/testkit/browser";
import { build } from "esbuild";
import type { StepJob } from "./step.ts";

/** `timeSteps` in Chromium, built as `quorate/light` is for browsers. */
export async function timeStepsInBrowser(
  job: StepJob,
): Promise<{ version: string; timesMs: number[] }> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL("step.ts", import.meta.url))],
    bundle: true,
    minify: true,
    globalName: "bench",
    target: "es2023",
    write: false,
  });
  const browser = await startBrowser();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles.map(({ text }) => text).join("") });
    const timesMs = await page.evaluate<number[]>(`bench.timeSteps(${JSON.stringify(job)})`);
    return { version: browser.version(), timesMs };
  } finally {
    await browser.close();
  }
}
