import { type Cancel, messageOf, type Readiness, type ServiceContext } from "@quorate/runtime";
import { isEvidenceExpired } from "@quorate/types";
import type { AttackJudge } from "./attack-judge.ts";
import type { ChainReader, Tip } from "./chain-reader.ts";
import type { EvidenceStore } from "./store.ts";

/** The bus may be down. This is an idle chain's pace. */
const POLL_MS = 1000;
/** A site starts in any order, and its readiness waits on the first read. */
const RETRY_MS = 250;
/** With nothing pending, nothing is urgent: fast blocks are read several at a time. */
const UNHURRIED_MS = 200;
/** A first start reads ten pages. Older evidence is still recognised, by its hash. */
const FIRST_LOOK_BACK_HEIGHTS = 1000;
/** Blocks without evidence cost no write until a restart would have a page to read again. */
const SAVE_EVERY_HEIGHTS = 100;

/** Reads each new block, and drops the evidence that it commits or outdates. */
export class Follower {
  tip: Tip | undefined;
  readiness: Readiness = { ready: false, why: "the chain has not been read yet" };
  /** The last height read. The store's cursor may be a little behind. */
  height = 0;
  /** Whether blocks that were not read, or not yet, may hold pending evidence. */
  private hasGap = true;
  private timer: { readonly dueMs: number; readonly cancel: Cancel } | undefined;
  private state: "resting" | "reading" | "woken" | "stopped" = "resting";

  constructor(
    private readonly context: Pick<ServiceContext, "clock" | "logger">,
    private readonly chain: ChainReader,
    private readonly store: EvidenceStore,
    private readonly attacks: AttackJudge,
    private readonly onChange: () => void,
  ) {
    void this.run();
  }

  wake(): void {
    if (this.state === "reading") this.state = "woken";
    if (this.state !== "resting") return;
    if (this.store.size > 0) void this.run();
    else this.runWithin(UNHURRIED_MS);
  }

  /** Once this has succeeded the store has a cursor, so no block can pass unseen. */
  async readTip(): Promise<Tip> {
    const tip = await this.chain.tip();
    if (this.store.cursor === undefined) {
      await this.store.markCommitted([], Math.max(0, tip.latest.height - FIRST_LOOK_BACK_HEIGHTS));
    }
    // The answer may come from a replica that lags behind the one that answered last.
    if (!this.tip || tip.latest.height >= this.tip.latest.height) this.tip = tip;
    return tip;
  }

  stop(): void {
    this.state = "stopped";
    this.timer?.cancel();
    this.readiness = { ready: false, why: "the evidence service has stopped" };
  }

  private runWithin(delayMs: number): void {
    const { clock } = this.context;
    const dueMs = clock.elapsedMs() + delayMs;
    if (this.timer && this.timer.dueMs <= dueMs) return;
    this.timer?.cancel();
    this.timer = { dueMs, cancel: clock.after(delayMs, () => void this.run()) };
  }

  private async run(): Promise<void> {
    this.timer?.cancel();
    this.timer = undefined;
    this.state = "reading";
    try {
      await this.catchUp();
      this.rest({ ready: true });
    } catch (error) {
      this.rest({ ready: false, why: messageOf(error) });
    }
  }

  private rest(readiness: Readiness): void {
    if (this.state === "stopped") return;
    if (this.readiness.ready && !readiness.ready) {
      this.context.logger.warn({ error: readiness.why }, "the evidence service lost the chain");
    }
    this.readiness = readiness;
    const woken = this.state === "woken";
    this.state = "resting";
    this.runWithin(readiness.ready ? POLL_MS : RETRY_MS);
    if (woken) this.wake();
  }

  private async catchUp(): Promise<void> {
    const { chain, store } = this;
    const { earliest, latest, params } = await this.readTip();
    this.height = Math.max(this.height, store.cursor ?? 0);
    if (this.height < earliest.height - 1) {
      this.height = earliest.height - 1;
      this.hasGap = true;
    }
    if (this.hasGap) {
      await store.markCommitted(await chain.committed(store.pending()));
      this.hasGap = false;
      this.onChange();
    }
    while (this.height < latest.height && this.state !== "stopped") {
      const { evidence, height } = await chain.page(this.height + 1, latest.height);
      if (evidence.length > 0 || height - (store.cursor ?? 0) >= SAVE_EVERY_HEIGHTS) {
        await store.markCommitted(evidence, height);
        this.onChange();
      }
      this.height = height;
    }
    const refuted = await this.attacks.refuted(store.pending(), latest.height);
    await store.dropObsolete(
      (evidence) => refuted.has(evidence) || isEvidenceExpired(evidence, params, latest),
    );
    this.onChange();
  }
}
