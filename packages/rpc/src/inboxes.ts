import type { Socket } from "node:net";

/** Of all WebSockets together. Beyond it, one that holds more than a small message is closed. */
const MAX_HELD_BYTES = 128 * 1024 * 1024;
const SMALL_BYTES = 16 * 1024;
const MAX_FRAME_HEADER_BYTES = 14;
/** The one that is being answered, one that waits, and one that is arriving. */
const MESSAGES_PER_SOCKET = 3;

export interface Inbox {
  /** A message of this length is no longer held. */
  taken(bytes: number): void;
}

/** Counts what WebSockets have sent that is not yet answered, unfinished messages included. */
export class Inboxes {
  private heldBytes = 0;

  constructor(private readonly maxMessageBytes: number) {}

  open(socket: Socket, refuse: (why: string) => void): Inbox {
    let mine = 0;
    // The headers of a message's further frames are never taken, and must not add up.
    const most = MESSAGES_PER_SOCKET * this.maxMessageBytes;
    const change = (bytes: number): void => {
      const next = socket.destroyed ? 0 : Math.min(Math.max(mine + bytes, 0), most);
      this.heldBytes += next - mine;
      mine = next;
    };
    socket.on("data", ({ length }: Buffer) => {
      change(length);
      if (this.heldBytes <= MAX_HELD_BYTES || mine <= SMALL_BYTES) return;
      refuse(`the server is busy: it holds ${MAX_HELD_BYTES} bytes of unanswered messages`);
      change(-mine);
    });
    socket.once("close", () => change(-mine));
    return { taken: (bytes) => change(-bytes - MAX_FRAME_HEADER_BYTES) };
  }
}
