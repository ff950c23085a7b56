import { ApplicationAway, type ExternalApplication } from "@quorate/abci";
import {
  type Cancel,
  messageOf,
  type Readiness,
  type RunningService,
  type ServiceContext,
  type StartService,
} from "@quorate/runtime";
import { comparePositions, type Signer, type SigningPosition } from "../signing/signer.ts";
import { runContext } from "./run-context.ts";

const RECONNECT_DELAY_MS = 250;
/** Longer than any round's default timeouts together: the chain is waiting, or has gone on. */
const SLOW_CALL_MS = 10_000;
/** How long a stopping node lets the call in progress finish. A restart makes up for the rest. */
const STOP_GRACE_MS = 1000;

export interface Supervised {
  readonly application: ExternalApplication;
  readonly signer: Signer | undefined;
  readonly start: StartService;
}

function isAway(error: unknown): boolean {
  return error instanceof ApplicationAway || (error instanceof Error && isAway(error.cause));
}

/**
 * Runs a replica for as long as its application is connected, and a new one after each reconnection.
 * Losing the application thus takes the path of recovery from a crash, handshake and replay included.
 */
export class Supervisor implements RunningService {
  readonly #firstSigned: SigningPosition | undefined;
  readonly #running: Promise<void>;
  #replica: RunningService | undefined;
  /** Why there is no replica. */
  #why: string;
  #isStopping = false;
  /** Ends what the loop is waiting for. */
  #wake: () => void = () => {};
  #cancelWatch: Cancel;

  constructor(
    private readonly context: ServiceContext,
    private readonly ports: Supervised,
  ) {
    this.#firstSigned = ports.signer?.lastSigned;
    this.#why = `connecting to the application at ${ports.application.address}`;
    this.#cancelWatch = this.#watchCalls();
    this.#running = this.#keepRunning().catch((error) => context.fail(error));
  }

  readiness(): Readiness {
    const slowCall = this.#slowCall();
    if (slowCall) return { ready: false, why: slowCall };
    return this.#replica?.readiness() ?? { ready: false, why: this.#why };
  }

  async stop(): Promise<void> {
    const { application } = this.ports;
    this.#isStopping = true;
    this.#cancelWatch();
    const graceMs = this.#replica ? STOP_GRACE_MS : 0;
    const cancel = this.context.clock.after(graceMs, () => application.disconnect());
    this.#wake();
    await this.#running;
    cancel();
  }

  async #keepRunning(): Promise<void> {
    const { application } = this.ports;
    while (!this.#isStopping) {
      try {
        await application.connect();
        if (!this.#isStopping) await this.#runReplica();
      } catch (error) {
        if (!isAway(error)) throw error;
        this.#reportAway(error);
      } finally {
        application.disconnect();
      }
      await this.#pause(RECONNECT_DELAY_MS);
    }
  }

  /** Returns when the supervisor stops. Otherwise throws why the connection ended. */
  async #runReplica(): Promise<void> {
    const { context } = this;
    const { application, start } = this.ports;
    const { address, disconnected } = application;
    context.logger.info({ address }, "connected to the application");
    this.#why = `shaking hands with the application at ${address}, and replaying what it lacks`;
    // The loop hears of a loss from the connection itself.
    const fail = (error: unknown): void => void (isAway(error) || context.fail(error));
    const replica = await start(runContext(context, this.#hasSigned(), fail));
    try {
      if (this.#isStopping) return;
      this.#replica = replica;
      await new Promise<void>((resolve, reject) => {
        this.#wake = resolve;
        disconnected.then(reject);
      });
    } catch (error) {
      this.#replica = undefined;
      if (isAway(error)) this.#reportAway(error);
      // The mempool still gets the answers that came before the end.
      await this.#pause(0);
      throw error;
    } finally {
      await replica.stop();
    }
  }

  #hasSigned(): boolean {
    const [first, last] = [this.#firstSigned, this.ports.signer?.lastSigned];
    return last !== undefined && (first === undefined || comparePositions(last, first) > 0);
  }

  #reportAway(error: unknown): void {
    const { address } = this.ports.application;
    const why = `waiting for the application at ${address}: ${messageOf(error)}`;
    if (this.#isStopping || why === this.#why) return;
    this.#why = why;
    this.context.logger.warn({ address, why: messageOf(error) }, "waiting for the application");
  }

  async #pause(delayMs: number): Promise<void> {
    if (this.#isStopping) return;
    await new Promise<void>((resume) => {
      const cancel = this.context.clock.after(delayMs, resume);
      this.#wake = () => {
        cancel();
        resume();
      };
    });
  }

  #slowCall(): string | undefined {
    const oldest = this.ports.application.oldestUnanswered;
    const waitedMs = oldest ? this.context.clock.elapsedMs() - oldest.sinceMs : 0;
    if (!oldest || waitedMs < SLOW_CALL_MS) return undefined;
    return `the application has not answered ${oldest.call} for ${Math.floor(waitedMs / 1000)} s`;
  }

  #watchCalls(): Cancel {
    return this.context.clock.after(SLOW_CALL_MS, () => {
      const slowCall = this.#slowCall();
      if (slowCall) this.context.logger.error(slowCall);
      this.#cancelWatch = this.#watchCalls();
    });
  }
}
