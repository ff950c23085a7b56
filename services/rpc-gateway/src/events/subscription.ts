import { matches } from "@quorate/query";
import { cancellationText, eventHead, type SubscriptionRequest } from "@quorate/rpc";
import { messageOf } from "@quorate/runtime";
import type { Reader, Source } from "./source.ts";
import type { Turns, Worker } from "./turns.ts";

/** Few enough that a turn is short, and enough to share a system call. */
const EVENTS_PER_TURN = 64;

export type Ending = "unsubscribed" | "disconnected" | "canceled" | "cut-off";

/** Sends a query's events as fast as its client reads them, and no faster. */
export class Subscription implements Reader, Worker {
  readonly sources: Source[] = [];
  private state: "unanswered" | "running" | "ended" = "unanswered";
  private readonly head: string;

  constructor(
    private readonly request: SubscriptionRequest,
    private readonly turns: Turns,
    private readonly ended: (how: Ending) => void,
  ) {
    this.head = eventHead(request);
  }

  /** No event may overtake the answer to the request. */
  answered(): void {
    if (this.state === "unanswered") this.state = "running";
    this.wake();
  }

  readonly wake = (): void => {
    if (this.state === "running") this.turns.ask(this);
  };

  letGo(): void {
    const { connection } = this.request;
    if (connection.isOpen && !connection.isCongested) {
      this.wake();
      return;
    }
    connection.cut();
    this.end("cut-off");
  }

  work(): void {
    const { connection } = this.request;
    if (this.state !== "running" || !connection.isOpen) return;
    try {
      connection.together(() => {
        for (const source of this.sources) this.sendFrom(source);
      });
    } catch (error) {
      this.cancel(messageOf(error));
    }
  }

  cancel(reason: string): void {
    this.request.connection.send(cancellationText(this.request, reason));
    this.end("canceled");
  }

  end(how: Ending): void {
    if (this.state === "ended") return;
    this.state = "ended";
    // A block counts as held for as long as the socket holds a message made from it.
    this.request.connection.whenWritable(() => {
      for (const source of this.sources) source.close();
    });
    this.ended(how);
  }

  private sendFrom(source: Source): void {
    const { connection, query } = this.request;
    for (let count = 0; count < EVENTS_PER_TURN; count++) {
      if (connection.isCongested) {
        connection.whenWritable(this.wake);
        return;
      }
      const event = source.next();
      if (!event) return;
      if (matches(query, event.values)) connection.send(this.head, event.tail);
    }
    this.wake();
  }
}
