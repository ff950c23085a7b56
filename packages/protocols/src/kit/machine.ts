/** What a node may read from outside. Everything else reaches it as an input. */
export interface Seat {
  /** From 0 to `size - 1`. */
  readonly index: number;
  readonly size: number;
  sign(text: string): string;
  verify(signer: number, text: string, signature: string): boolean;
  /** Something new to propose. */
  payload(): string;
  isValid(payload: string): boolean;
}

/** A message may lie, but must have its type's form. A host that reads bytes checks that first. */
export type Input<Message> =
  | { readonly kind: "start"; readonly saved?: unknown }
  | { readonly kind: "message"; readonly from: number; readonly message: Message }
  | { readonly kind: "timer"; readonly name: string };

/** One place of the agreed sequence. Equal ids mean equal entries. */
export interface Entry {
  readonly id: string;
  readonly payload: string;
}

/** The host carries these out in order. */
export type Effect<Message> =
  /** "all" includes the sender, whose own copy takes no time. */
  | { readonly kind: "send"; readonly to: number | "all"; readonly message: Message }
  /** By the node's own clock. A timer is never cancelled, so its name says what it was for. */
  | { readonly kind: "timer"; readonly atMs: number; readonly name: string }
  /** The node's output is now its first `keep` entries, and then these. */
  | { readonly kind: "output"; readonly keep: number; readonly entries: readonly Entry[] }
  /** Durable before any later effect. The next start is given the last one. */
  | { readonly kind: "save"; readonly state: unknown };

export interface Machine<Message> {
  handle(input: Input<Message>, nowMs: number): Effect<Message>[];
  /** The proposals and votes that it holds for what is not yet final. */
  readonly buffered: number;
}

export function broadcast<Message>(message: Message): Effect<Message> {
  return { kind: "send", to: "all", message };
}

export function send<Message>(to: number, message: Message): Effect<Message> {
  return { kind: "send", to, message };
}

export function timer(atMs: number, name: string): Effect<never> {
  return { kind: "timer", atMs, name };
}
