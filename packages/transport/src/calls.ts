export type CallErrorCode =
  | "unavailable"
  | "deadline"
  | "not-found"
  | "invalid"
  | "exhausted"
  | "internal";

/** Reaches the caller with its code and message. Any other error arrives as `internal`. */
export class CallError extends Error {
  constructor(
    readonly code: CallErrorCode,
    message: string,
  ) {
    super(message);
    this.name = "CallError";
  }
}

export interface Codec<Message> {
  encode(message: Message): { finish(): Uint8Array };
  decode(bytes: Uint8Array): Message;
}

/** A method is unary, or streams both ways. */
export interface MethodDefinition {
  readonly name: string;
  readonly requestType: Codec<unknown>;
  readonly responseType: Codec<unknown>;
  readonly requestStream: boolean;
}

/** The shape of the generated definitions, such as `MempoolDefinition`. */
export interface ServiceDefinition {
  readonly fullName: string;
  readonly methods: Readonly<Record<string, MethodDefinition>>;
}

/** One end of an ordered stream. A sent message must not be changed afterwards. */
export interface Stream<Outgoing> {
  /**
   * Always queues the message. False asks the sender to wait for `drained`; a stream whose sender
   * goes on regardless is closed as `exhausted`. Does nothing once the stream is closed.
   */
  send(message: Outgoing): boolean;
  close(): void;
}

/** Never called from within `send`, `close` or the call that opens the stream. */
export interface StreamHandlers<Incoming> {
  /** If this throws, the stream closes. */
  message(message: Incoming): void;
  drained?(): void;
  /** Called exactly once, last, whichever end closed the stream or if it never opened. */
  closed(error: CallError | undefined): void;
}

export interface CallOptions {
  /** Ten seconds unless given. */
  readonly deadlineMs?: number;
}

type RequestOf<Method extends MethodDefinition> = ReturnType<Method["requestType"]["decode"]>;
type ReplyOf<Method extends MethodDefinition> = ReturnType<Method["responseType"]["decode"]>;

type ClientMethod<Method extends MethodDefinition> = Method["requestStream"] extends true
  ? (handlers: StreamHandlers<ReplyOf<Method>>) => Stream<RequestOf<Method>>
  : (request: RequestOf<Method>, options?: CallOptions) => Promise<ReplyOf<Method>>;

type ServerMethod<Method extends MethodDefinition> = Method["requestStream"] extends true
  ? (stream: Stream<ReplyOf<Method>>) => StreamHandlers<RequestOf<Method>>
  : (request: RequestOf<Method>) => ReplyOf<Method> | Promise<ReplyOf<Method>>;

export type Client<Service extends ServiceDefinition> = {
  readonly [Name in keyof Service["methods"]]: ClientMethod<Service["methods"][Name]>;
};

export type Implementation<Service extends ServiceDefinition> = {
  readonly [Name in keyof Service["methods"]]: ServerMethod<Service["methods"][Name]>;
};
