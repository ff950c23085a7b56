import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, onTestFailed, onTestFinished } from "vitest";
import { CHECKOUT, QUORATE } from "./command.ts";

const MARK = "=== next block ===";

export function readPage(path) {
  return readFileSync(join(CHECKOUT, path), "utf8");
}

export function shellBlocksOf(markdown) {
  return [...markdown.matchAll(/^```sh\n(.*?)^```/gms)].map(([, block]) => block);
}

/**
 * Runs the blocks in one shell that has `quorate` on its PATH, and stops at the first failure.
 * Gives a function from some words of a block to what that block printed.
 */
export async function paste(blocks, cwd) {
  const bin = tempDir();
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${QUORATE}" "$@"\n`;
  writeFileSync(join(bin, "quorate"), launcher, { mode: 0o755 });
  const script = blocks.join(`echo "${MARK}"\n`);
  const env = { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` };
  const options = { cwd, env, detached: true };
  const shell = spawn("bash", ["-e", "-o", "pipefail", "-c", `exec 2>&1\n${script}`], options);
  let output = "";
  shell.stdout.setEncoding("utf8").on("data", (text) => {
    output += text;
  });
  onTestFinished(() => {
    try {
      process.kill(-shell.pid, "SIGKILL");
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  });
  onTestFailed(() => console.error(output));
  const [code] = await once(shell, "close");
  expect(code).toBe(0);
  const printed = output.split(`${MARK}\n`);
  return (words) => printed[blocks.findIndex((block) => block.includes(words))];
}
