/** Kills a process at a chosen step. From then on, nothing that it writes reaches the disk. */
export class KillSwitch {
  /** The step that did not happen. */
  killedAt = undefined;
  #stepsLeft = Number.POSITIVE_INFINITY;

  killAfter(steps) {
    this.#stepsLeft = steps;
  }

  /** Throws instead of letting the step happen, once the time has come. */
  step(name) {
    if (this.#stepsLeft-- > 0) return;
    this.killedAt ??= name;
    throw new Error("killed");
  }

  /** Every durable write is a step. A log's write that is killed leaves half of its bytes. */
  guard(disk) {
    return {
      ...disk,
      replace: async (path, bytes) => {
        this.step(`replace ${path}`);
        await disk.replace(path, bytes);
      },
      openStore: async (path, version) => {
        const store = await disk.openStore(path, version);
        return {
          get: (key) => store.get(key),
          range: (range) => store.range(range),
          close: () => store.close(),
          write: async (changes) => {
            this.step(`write ${path}`);
            await store.write(changes);
          },
        };
      },
      openLog: async (path) => this.#guardLog(await disk.openLog(path), path),
    };
  }

  #guardLog(log, path) {
    const pending = [];
    return {
      append: (bytes) => void pending.push(bytes),
      close: () => log.close(),
      truncate: async (length) => {
        this.step(`truncate ${path}`);
        await log.truncate(length);
      },
      sync: async () => {
        const bytes = Buffer.concat(pending.splice(0));
        const share = this.#stepsLeft > 0 ? 1 : 0.5;
        if (!this.killedAt) log.append(bytes.subarray(0, Math.floor(bytes.length * share)));
        await log.sync();
        this.step(`sync ${path}`);
      },
    };
  }
}
