import {
  broadcast,
  type Certificate,
  certifies,
  type Effect,
  type Seat,
  type Signed,
  sign,
  Tally,
} from "../kit/index.ts";
import type { Message, ViewChange } from "./messages.ts";

/** One height's requests to leave a view. */
export class ViewChanges {
  /** We cast no vote in this view or any before it. */
  stoppedThrough = 0;
  #askedThrough = 0;
  readonly #requests: Tally<ViewChange>;

  constructor(
    private readonly seat: Seat,
    private readonly height: number,
    private readonly faults: number,
  ) {
    this.#requests = new Tally(seat, faults + 1);
  }

  get size(): number {
    return this.#requests.size;
  }

  /** Lines 21 and 31. */
  ask(view: number): Effect<Message>[] {
    if (view <= this.#askedThrough) return [];
    this.#askedThrough = view;
    const request = sign<ViewChange>(this.seat, { type: "view-change", height: this.height, view });
    return [broadcast({ kind: "view-change", request })];
  }

  count(request: Signed<ViewChange>): Certificate<ViewChange> | undefined {
    return this.#requests.add(request);
  }

  /** Lines 32 and 33. Says whether this stops a view that was not yet stopped. */
  stop(certificate: Certificate<ViewChange>): boolean {
    const { type, view } = certificate.subject;
    if (type !== "view-change" || view <= this.stoppedThrough) return false;
    if (!certifies(this.seat, certificate, this.faults + 1)) return false;
    this.stoppedThrough = view;
    return true;
  }
}
