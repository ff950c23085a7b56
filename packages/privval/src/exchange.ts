import { SignerUnavailable, type VoteSignatures } from "@quorate/replica/signing";
import { type Clock, messageOf } from "@quorate/runtime";
import type { Line } from "./line.ts";
import type { SignerListener } from "./listener.ts";
import type { Request } from "./requests.ts";

/**
 * How long the replica is kept waiting, for an answer or for a signer to dial again. It applies no
 * block meanwhile. Horcrux redials after two seconds.
 */
export const PATIENCE_MS = 5000;

/** Finds a line that will sign a request. One request at a time. */
export class Exchange {
  /** An outage lasts until the next valid signature, and is waited out only once. */
  #outageEndsMs: number | undefined;
  #isStopped = false;

  constructor(
    private readonly listener: SignerListener,
    private readonly clock: Clock,
  ) {}

  /** Fails only with `SignerUnavailable`. */
  async obtain(request: Request): Promise<VoteSignatures> {
    const asked = new Set<Line>();
    const giveUpMs = this.clock.elapsedMs() + PATIENCE_MS;
    let refusal: SignerUnavailable | undefined;
    do {
      const line = this.listener.lines.find((each) => !asked.has(each));
      if (!line) {
        if (refusal || !(await this.#awaitLine())) break;
        continue;
      }
      asked.add(line);
      try {
        const signatures = request.read(await line.ask(request.body));
        line.isProven = true;
        this.#outageEndsMs = undefined;
        return signatures;
      } catch (error) {
        if (!(error instanceof SignerUnavailable)) line.close(messageOf(error));
        // The refusal of a signer that holds the key stands. Any other may be an impostor's.
        else if (line.isProven) throw error;
        else {
          refusal = error;
          this.listener.sendToBack(line);
        }
      }
    } while (this.clock.elapsedMs() < giveUpMs);
    throw refusal ?? new SignerUnavailable(this.listener.absence);
  }

  stop(): void {
    this.#isStopped = true;
    this.listener.onLine?.();
  }

  /** False if none came in time. */
  async #awaitLine(): Promise<boolean> {
    const { clock, listener } = this;
    this.#outageEndsMs ??= clock.elapsedMs() + PATIENCE_MS;
    const leftMs = this.#outageEndsMs - clock.elapsedMs();
    if (leftMs <= 0 || this.#isStopped) return false;
    await new Promise<void>((resolve) => {
      const cancel = clock.after(leftMs, resolve);
      listener.onLine = () => {
        cancel();
        resolve();
      };
    });
    return listener.lines.length > 0;
  }
}
