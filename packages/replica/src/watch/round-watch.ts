import type { RuleLine } from "@quorate/consensus";
import type { RoundCursor, RoundEventsReply } from "@quorate/proto/chain";
import type { ServiceContext } from "@quorate/runtime";
import type { View } from "../gossip/view.ts";
import { Narrator } from "./narrator.ts";
import { Recording } from "./recording.ts";

/** Recording ends when nobody has asked for this long. Gateways ask many times a second. */
const LEASE_MS = 10_000;

interface Session {
  readonly narrator: Narrator;
  readonly recording: Recording;
  endsAtMs: number;
}

/** Records consensus events while somebody asks for them. It sets no timer and sends nothing. */
export class RoundWatch {
  #session: Session | undefined;
  #sessions = 0;

  constructor(
    private readonly context: Pick<ServiceContext, "clock" | "logger">,
    private readonly nodeId: string,
    private readonly view: () => View,
  ) {}

  /** Called from within the consensus core, so it never throws. */
  look(line?: RuleLine): void {
    const session = this.#session;
    if (!session) return;
    try {
      if (this.context.clock.elapsedMs() > session.endsAtMs) this.#session = undefined;
      else session.narrator.look(this.view(), line);
    } catch (err) {
      this.#session = undefined;
      this.context.logger.error({ err }, "could not record consensus events");
    }
  }

  eventsAfter(cursor: RoundCursor): RoundEventsReply {
    this.#session ??= this.#begin();
    this.#session.endsAtMs = this.context.clock.elapsedMs() + LEASE_MS;
    this.#session.narrator.look(this.view());
    return this.#session.recording.after(cursor);
  }

  #begin(): Session {
    const name = `${this.nodeId}/${this.context.clock.now()}/${this.#sessions++}`;
    const recording = new Recording(name);
    return { recording, narrator: new Narrator((event) => recording.add(event)), endsAtMs: 0 };
  }
}
