import type { PeerAddress } from "@quorate/runtime";
import { Budget } from "../link/budget.ts";
import { dial, type Outcome, type Purpose } from "../p2p/dialler.ts";
import type { LocalNode } from "../p2p/hello.ts";

/** However many addresses peers name, this bounds the sockets and handshakes that they cause. */
const MAX_UNANSWERED = 32;
const CALLS_PER_SECOND = 10;
/** A dial that takes longer may go to a dead host, so another is started beside it. */
const PROMISING_MS = 500;

interface Call {
  readonly purpose: Purpose;
  readonly startedMs: number;
  readonly ended: Promise<void>;
}

/** The dials that discovery has made and that have not ended: at most one for each node. */
export class Calls {
  private readonly byId = new Map<string, Call>();
  private readonly budget: Budget;

  constructor(
    private readonly node: LocalNode,
    private readonly signal: AbortSignal,
  ) {
    this.budget = new Budget(CALLS_PER_SECOND, MAX_UNANSWERED, node.clock);
  }

  has(id: string): boolean {
    return this.byId.has(id);
  }

  /** Visits leave half of the room, so that they cannot keep a node from making links. */
  hasRoom(purpose: Purpose): boolean {
    const reserved = purpose === "visit" ? MAX_UNANSWERED / 2 : 0;
    const isFull = this.unanswered().length + reserved >= MAX_UNANSWERED;
    return !isFull && this.budget.waitMs(-reserved) === 0;
  }

  /** How many links are likely on their way. */
  promising(): number {
    const sinceMs = this.node.clock.elapsedMs() - PROMISING_MS;
    return this.unanswered().filter((call) => call.purpose === "link" && call.startedMs > sinceMs)
      .length;
  }

  /** `ended` is not called once the node is stopping. */
  start(address: PeerAddress, purpose: Purpose, ended: (outcome: Outcome) => void): void {
    this.budget.spend(1);
    this.byId.set(address.id, {
      purpose,
      startedMs: this.node.clock.elapsedMs(),
      ended: dial(address, this.node, this.signal, purpose).then((outcome) => {
        this.byId.delete(address.id);
        if (!this.signal.aborted) ended(outcome);
      }),
    });
  }

  async allEnded(): Promise<void> {
    await Promise.all([...this.byId.values()].map(({ ended }) => ended));
  }

  private unanswered(): Call[] {
    return [...this.byId].flatMap(([id, call]) =>
      call.purpose === "link" && this.node.roster.linkTo(id)?.outbound ? [] : call,
    );
  }
}
