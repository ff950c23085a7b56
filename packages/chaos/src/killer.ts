import { setTimeout as pause } from "node:timers/promises";
import { isBefore } from "./checks/signing.ts";
import { type Devnet, type Member, withRole } from "./devnet.ts";
import { type History, highestOf, type Kill, type Signing } from "./history.ts";
import type { Load } from "./load.ts";
import type { PlannedKill } from "./plan.ts";
import { request } from "./rpc.ts";
import { readSigningRecord } from "./signing-record.ts";
import { waitFor } from "./wait.ts";

/** Carries out kills, and waits for the devnet to recover from them. */
export class Killer {
  readonly #lastKilled = new Map<string, { pid: number; record: Signing | undefined }>();
  #lastKillAtMs = 0;

  constructor(
    private readonly devnet: Devnet,
    private readonly load: Load,
    private readonly history: History,
    private readonly signal: AbortSignal,
  ) {}

  /** Only its victims need have recovered, so other processes may still be down. */
  async strike({ kind, names, delayMs }: PlannedKill): Promise<Kill> {
    const { signal } = this;
    if (kind === "starting") {
      const haveStarted = (): boolean => this.#find(names).every((each) => this.#isNew(each));
      await waitFor(`${names} to be restarted`, signal, haveStarted);
    } else {
      await waitFor("the chain to commit", signal, () => this.#isCommitting());
      await this.#awaitWorking(names);
    }
    await pause(delayMs);
    signal.throwIfAborted();

    const probed = this.#find(names).map(async (member) => {
      const wasWorking = await this.#requireWorking(member).catch(() => false);
      return { ...member, wasWorking };
    });
    const victims = this.devnet.kill(await Promise.all(probed));
    const kill: Kill = {
      atMs: Date.now(),
      victims: victims.map(({ name, wasWorking }) => ({ name, wasWorking })),
      hitAll: victims.length === this.devnet.summary().processes.length,
      chainWasCommitting: this.#isCommitting(),
    };
    this.history.kills.push(kill);
    this.#lastKillAtMs = performance.now();
    const records = this.#sampleRecords();
    for (const { name, pid } of victims) {
      this.#lastKilled.set(name, { pid, record: records.find(({ signer }) => signer === name) });
    }
    if (victims.length < names.length) throw new Error(`one of ${names} ended before its kill`);
    return kill;
  }

  /** Ends the load once everything works again. Every validator then has each receipt's block. */
  async awaitRecovery(): Promise<void> {
    const { load, signal } = this;
    const summary = this.devnet.summary();
    await this.#awaitWorking(summary.processes.map(({ name }) => name));
    const sinceMs = performance.now();
    const allCommit = (): boolean =>
      load.gatewaysCommittingSince(sinceMs) === summary.gateways.length;
    await waitFor("a new commit through every gateway", signal, allCommit);
    load.stop();
    // The height after a block may be signed while the application still stores that block.
    const height = highestOf(this.history.receipts) + 2;
    for (const member of withRole(summary, "validator")) {
      const hasSigned = (): boolean => readSigningRecord(member).height >= height;
      await waitFor(`${member.name} to sign at height ${height}`, signal, hasSigned);
    }
    this.#sampleRecords();
  }

  #sampleRecords(): Signing[] {
    const records = withRole(this.devnet.summary(), "validator").map(readSigningRecord);
    this.history.signings.push(...records);
    return records;
  }

  #find(names: readonly string[]): Member[] {
    return this.devnet.summary().processes.filter(({ name }) => names.includes(name));
  }

  #isNew({ name, pid }: Member): boolean {
    return pid !== this.#lastKilled.get(name)?.pid;
  }

  #isCommitting(): boolean {
    return this.load.gatewaysCommittingSince(this.#lastKillAtMs) > 0;
  }

  async #awaitWorking(names: readonly string[]): Promise<void> {
    for (const name of names) {
      await waitFor(`${name} to work`, this.signal, () =>
        Promise.all(this.#find([name]).map((member) => this.#requireWorking(member))),
      );
    }
  }

  /** Throws the reason why it is not. NATS has no probe, but its site's pools are ready only with it. */
  async #requireWorking(member: Member): Promise<true> {
    if (!this.#isNew(member)) throw new Error("it has not been restarted");
    const recordAtKill = this.#lastKilled.get(member.name)?.record;
    if (recordAtKill && !isBefore(recordAtKill, readSigningRecord(member))) {
      throw new Error("it has signed nothing since it was killed");
    }
    if (member.metrics === undefined) return true;
    const response = await request(`${member.metrics}/ready`, this.signal);
    const text = await response.text();
    if (!response.ok) throw new Error(text.trim());
    return true;
  }
}
