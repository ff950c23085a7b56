import { toHex } from "@quorate/crypto";
import { type RoundCursor, type RoundEvent, RoundStep } from "@quorate/proto/chain";
import { type EventName, SharedEvent, valuesOf } from "@quorate/rpc";
import type { Cancel, Clock } from "@quorate/runtime";
import { blockIdFromProto, blockIdToJson, voteFromProto, voteToJson } from "@quorate/types";
import { type Chain, QUICK } from "../upstream.ts";
import type { Reader, Source } from "./source.ts";

/** The gateway asks, so that a replica never waits for it and any replica can answer. */
const POLL_MS = 25;
const RETRY_MS = 250;
/** About 16,000 votes without extensions. A subscriber that falls further behind is canceled. */
const MAX_BYTES = 16 * 1024 * 1024;
const BYTES_PER_EVENT = 1024;
const PRESENT: RoundCursor = { recording: "", next: 0 };

const STEP_NAMES: Readonly<Record<number, string>> = {
  [RoundStep.NEW_HEIGHT]: "NewHeight",
  [RoundStep.NEW_ROUND]: "NewRound",
  [RoundStep.PROPOSE]: "Propose",
  [RoundStep.PREVOTE]: "Prevote",
  [RoundStep.PREVOTE_WAIT]: "PrevoteWait",
  [RoundStep.PRECOMMIT]: "Precommit",
  [RoundStep.PRECOMMIT_WAIT]: "PrecommitWait",
  [RoundStep.COMMIT]: "Commit",
};

function share({ name, height, round, step, proposer, blockId, vote }: RoundEvent): SharedEvent {
  const values = valuesOf(name as EventName);
  if (vote) return new SharedEvent(values, name, () => ({ Vote: voteToJson(voteFromProto(vote)) }));
  return new SharedEvent(values, proposer || blockId ? name : "RoundState", () => ({
    height: String(height),
    round,
    step: `RoundStep${STEP_NAMES[step] ?? "Unknown"}`,
    proposer: proposer && { address: toHex(proposer.address), index: proposer.index },
    block_id: blockId && blockIdToJson(blockIdFromProto(blockId)),
  }));
}

/** The replica's latest consensus events, fetched once for all, and only while any subscribe. */
export class RoundFeed {
  /** By number. A number that is skipped stands for events that the gateway has missed. */
  private readonly kept = new Map<number, { event: SharedEvent; bytes: number }>();
  private first = 0;
  private end = 0;
  private bytes = 0;
  private cursor = PRESENT;
  private readonly readers = new Set<Reader>();
  private asking: Promise<void> | undefined;
  private cancelTimer: Cancel | undefined;

  constructor(
    private readonly chain: Chain,
    private readonly clock: Clock,
  ) {}

  /** Once this has resolved, the replica is recording. */
  refresh(): Promise<void> {
    this.asking ??= this.ask().finally(() => {
      this.asking = undefined;
    });
    return this.asking;
  }

  open(reader: Reader): Source {
    let place = this.end;
    this.readers.add(reader);
    if (this.readers.size === 1) this.schedule(POLL_MS);
    return {
      next: () => (place < this.end ? this.at(place++) : undefined),
      close: () => {
        this.readers.delete(reader);
        if (this.readers.size > 0) return;
        this.cancelTimer?.();
        this.keepAtMost(0);
      },
    };
  }

  private at(place: number): SharedEvent {
    const kept = this.kept.get(place);
    if (kept) return kept.event;
    throw new Error(
      place < this.first
        ? `slow client: it is more than ${MAX_BYTES} bytes of consensus events behind`
        : "consensus events were missed: the replica restarted, was out of reach or was replaced",
    );
  }

  private schedule(delayMs: number): void {
    this.cancelTimer?.();
    if (this.readers.size === 0) return;
    this.cancelTimer = this.clock.after(delayMs, () => {
      this.refresh().then(
        () => this.schedule(POLL_MS),
        () => this.schedule(RETRY_MS),
      );
    });
  }

  private async ask(): Promise<void> {
    const from = this.readers.size > 0 ? this.cursor : PRESENT;
    const { events, cursor = PRESENT, missed } = await this.chain.roundEvents(from, QUICK);
    this.cursor = cursor;
    if (this.readers.size === 0 || (events.length === 0 && !missed)) return;
    if (missed) this.end++;
    for (const event of events) {
      const bytes = BYTES_PER_EVENT + 2 * (event.vote?.extension.length ?? 0);
      this.kept.set(this.end++, { event: share(event), bytes });
      this.bytes += bytes;
    }
    this.keepAtMost(MAX_BYTES);
    for (const reader of this.readers) reader.wake();
  }

  private keepAtMost(bytes: number): void {
    while (this.bytes > bytes) {
      this.bytes -= this.kept.get(this.first)?.bytes ?? 0;
      this.kept.delete(this.first++);
    }
  }
}
