import { type Cancel, type Clock, messageOf, type Readiness } from "@quorate/runtime";
import { type Chain, fromReplica, QUICK } from "./upstream.ts";

const POLL_WHILE_READY_MS = 1000;
/** Short, since whoever starts a network waits for this. */
const POLL_WHILE_UNREADY_MS = 100;

export function haltedAt(forkHeight: number): string {
  return `the chain has forked at height ${forkHeight}, and this site has halted`;
}

/** Polls the replica's status, so that no probe and no transaction needs a call of its own. */
export class ReplicaWatch {
  readiness: Readiness = { ready: false, why: "the replica has not answered yet" };
  /** Set while the site is halted. It stays while the replica is out of reach. */
  forkHeight: number | undefined;
  private isPollStale = false;
  private isStopped = false;
  private cancelTimer: Cancel | undefined;

  constructor(
    private readonly chain: Chain,
    private readonly clock: Clock,
  ) {
    void this.poll();
  }

  /** A client that has been told of the halt must not find its next transaction accepted. */
  hearOfFork(height: number): void {
    this.forkHeight = height;
    this.isPollStale = true;
  }

  stop(): void {
    this.isStopped = true;
    this.cancelTimer?.();
  }

  private async poll(): Promise<void> {
    this.readiness = await this.probe();
    if (this.isStopped) return;
    const delayMs = this.readiness.ready ? POLL_WHILE_READY_MS : POLL_WHILE_UNREADY_MS;
    this.cancelTimer = this.clock.after(delayMs, () => void this.poll());
  }

  private async probe(): Promise<Readiness> {
    this.isPollStale = false;
    try {
      const { catchingUp, forkHeight } = await fromReplica(this.chain.status({}, QUICK));
      if (!this.isPollStale) this.forkHeight = forkHeight || undefined;
      // A halted replica never catches up, and a load balancer must still let clients learn why.
      if (!catchingUp || forkHeight) return { ready: true };
      return { ready: false, why: "the replica is catching up" };
    } catch (error) {
      return { ready: false, why: messageOf(error) };
    }
  }
}
