import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFailed, onTestFinished } from "vitest";

export const CHECKOUT = join(import.meta.dirname, "../../../..");
export const QUORATE = resolve(process.env.QUORATE_BIN ?? join(CHECKOUT, "dist/quorate.js"));

/** Ends a command that should have exited, so that its test fails with its output. */
const RUN_LIMIT_MS = 150_000;

export function run(file, args, options = {}) {
  return new Promise((done) => {
    execFile(file, args, { timeout: RUN_LIMIT_MS, ...options }, (error, stdout, stderr) =>
      done({ code: error ? error.code : 0, stdout, stderr }),
    );
  });
}

/** Runs the built command to its end. */
export function quorate(...args) {
  return run(process.execPath, [QUORATE, ...args.map(String)]);
}

/** A command that runs until it is stopped. The channel ends it should the test runner die. */
export class Running {
  stdout = "";
  stderr = "";

  constructor(args, { program = [process.execPath, QUORATE], ...options } = {}) {
    const stdio = ["ignore", "pipe", "pipe", "ipc"];
    const [file, ...words] = [...program, ...args].map(String);
    this.child = spawn(file, words, { stdio, ...options });
    for (const stream of ["stdout", "stderr"]) {
      this.child[stream].setEncoding("utf8").on("data", (text) => {
        this[stream] += text;
      });
    }
    this.ended = once(this.child, "close").then(([code, signal]) => code ?? signal);
  }

  /** Fails with the command's output if it ends before the promise settles. */
  whileAlive(promise) {
    const died = this.ended.then((code) => {
      throw new Error(`the command ended with ${code}:\n${this.stdout}${this.stderr}`);
    });
    return Promise.race([promise, died]);
  }

  /** Gives the exit code, or the signal that ended it. */
  stop(signal = "SIGTERM") {
    this.child.kill(signal);
    return this.ended;
  }
}

export function tail(text, lines = 12) {
  return text.trimEnd().split("\n").slice(-lines).join("\n");
}

/** Runs the built command until the current test ends. */
export function startInTest(...args) {
  const running = new Running(args);
  onTestFailed(() => console.error(tail(running.stderr)));
  onTestFinished(() => running.stop("SIGKILL"));
  return running;
}

export function readJson(...path) {
  return JSON.parse(readFileSync(join(...path), "utf8"));
}

/** Replaces text that the file must have. */
export function edit(file, pattern, replacement) {
  const before = readFileSync(file, "utf8");
  const after = before.replace(pattern, replacement);
  if (after === before) throw new Error(`${file} has no ${pattern}`);
  writeFileSync(file, after);
}

/** On a loaded machine, a block can take longer than the usual ten seconds. */
export function waitLongerForCommits(home) {
  edit(join(home, "config/config.toml"), "[rpc]", '[rpc]\ntimeout_broadcast_tx_commit = "100s"');
}

/** What a command gives when it fails for this reason. */
export function refusal(why) {
  return { code: 1, stdout: "", stderr: expect.stringMatching(why) };
}
