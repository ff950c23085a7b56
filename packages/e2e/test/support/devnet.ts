import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { freePorts, tempDir } from "@quorate/testkit";
import { onTestFailed, onTestFinished } from "vitest";
import { Running, readJson, tail } from "./command.ts";
import { liveProcesses } from "./processes.ts";
import { eventually } from "./rpc.ts";

/** Enough for four split sites. */
export const PORTS = 46;

/** A devnet's home and ports, which outlast its runs. */
export class Devnet {
  #frozen = new Set();

  static async create(options = {}) {
    const [basePort] = await freePorts(PORTS);
    return Object.assign(new Devnet(), { home: tempDir(), basePort, options });
  }

  /** Stopped when the current test ends. */
  static async inTest(options) {
    const devnet = await Devnet.create(options);
    let logs = "";
    onTestFailed(() => console.error(logs));
    onTestFinished(() => {
      logs = devnet.logTails();
      return devnet.stop();
    });
    return devnet;
  }

  /** The flags that a first start needs. */
  get place() {
    return ["--home", this.home, "--base-port", this.basePort];
  }

  get summaryFile() {
    return join(this.home, "devnet.json");
  }

  get summary() {
    return readJson(this.summaryFile);
  }

  get gateways() {
    return this.summary.gateways;
  }

  /** Every process that the devnet has started, listed in devnet.json or not. */
  get childPids() {
    return liveProcesses().flatMap(({ pid, parent }) => (parent === this.run.child.pid ? pid : []));
  }

  start(...flags) {
    return this.#run([...this.place, ...flags]);
  }

  resume(...flags) {
    return this.#run(["--home", this.home, ...flags]);
  }

  async #run(flags) {
    const run = new Running(["devnet", ...flags], this.options);
    this.run = run;
    const isUp = () => run.stdout.endsWith("\n") || run.child.exitCode !== null;
    await run.whileAlive(eventually(isUp, "the devnet to come up")).catch((error) => {
      throw new Error(`${error.message}\n${this.logTails()}`);
    });
    return this;
  }

  stop(signal) {
    this.#frozen.clear();
    return this.run?.stop(signal);
  }

  /** The first of that role, where a site has several. */
  find(site, role) {
    const found = this.summary.processes.find((each) => each.site === site && each.role === role);
    if (!found) throw new Error(`site ${site} has no ${role}`);
    return found;
  }

  /** What dies is restarted, so to stop a process is to freeze it. */
  freeze(site, ...roles) {
    for (const { pid } of roles.map((role) => this.find(site, role))) {
      process.kill(pid, "SIGSTOP");
      this.#frozen.add(pid);
    }
  }

  thaw() {
    for (const pid of this.#frozen) process.kill(pid, "SIGCONT");
    this.#frozen.clear();
  }

  logTails() {
    const folder = join(this.home, "logs");
    const logs = (existsSync(folder) ? readdirSync(folder) : []).map(
      (name) => `--- ${name}\n${tail(readFileSync(join(folder, name), "utf8"))}`,
    );
    return [`--- devnet\n${tail(this.run?.stderr ?? "")}`, ...logs].join("\n");
  }
}
