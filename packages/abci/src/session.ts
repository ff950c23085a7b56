import { type Clock, messageOf } from "@quorate/runtime";
import type { AbciAddress } from "./address.ts";
import {
  type Broken,
  type Call,
  CONNECTION_NAMES,
  type Connection,
  type ConnectionName,
  nameOf,
  type Protocol,
  type RequestOf,
  type ResponseOf,
} from "./calls.ts";
import { ApplicationAway, ProtocolError } from "./errors.ts";
import { SocketConnection } from "./socket/connection.ts";

/** Queries come from strangers. While this many are unanswered, further ones fail at once. */
const MAX_UNANSWERED_QUERIES = 1024;

const GREETING = "quorate";

export interface Unanswered {
  readonly call: string;
  readonly sinceMs: number;
}

/** The four connections to one run of an application. When one ends, they all do. */
export class Session {
  /** Resolves with an `ApplicationAway` or a `ProtocolError`. */
  readonly ended: Promise<Error>;
  readonly #connections = new Map<ConnectionName, Connection>();
  readonly #unanswered = new Set<Unanswered>();
  #unansweredQueries = 0;
  #why: Error | undefined;
  #announceEnd: (why: Error) => void = () => {};

  constructor(private readonly clock: Clock) {
    this.ended = new Promise((resolve) => {
      this.#announceEnd = resolve;
    });
  }

  /** Rejects with `ApplicationAway` unless every connection echoes. */
  async open(address: AbciAddress, protocol: Protocol): Promise<void> {
    const Kind =
      protocol === "grpc"
        ? (await import("./grpc/connection.ts")).GrpcConnection
        : SocketConnection;
    try {
      for (const name of CONNECTION_NAMES) {
        if (this.#why) throw this.#why;
        this.#connections.set(name, new Kind(address, this.#broken));
        const { message } = await this.ask(name, "echo", { message: GREETING });
        if (message !== GREETING) throw new ProtocolError("its answer to Echo has another text");
      }
    } catch (error) {
      const hint = `is it an ABCI 2.0 application, and is abci = "${protocol}" right?`;
      const isAway = error instanceof ApplicationAway;
      const why = isAway ? error : new ApplicationAway(`${messageOf(error)}; ${hint}`);
      this.end(why);
      throw why;
    }
  }

  get oldestUnanswered(): Unanswered | undefined {
    return this.#unanswered.values().next().value;
  }

  async ask<Name extends Call>(
    on: ConnectionName,
    call: Name,
    request: RequestOf<Name>,
  ): Promise<ResponseOf<Name>> {
    const connection = this.#connections.get(on);
    if (this.#why || !connection) throw this.#why ?? new ApplicationAway("it is not connected");
    const queries = on === "query" ? 1 : 0;
    if (this.#unansweredQueries + queries > MAX_UNANSWERED_QUERIES) {
      throw new Error(`the application has ${MAX_UNANSWERED_QUERIES} queries to answer already`);
    }
    const unanswered = { call: nameOf(call), sinceMs: this.clock.elapsedMs() };
    this.#unanswered.add(unanswered);
    this.#unansweredQueries += queries;
    try {
      return (await connection.ask(call, request)) as ResponseOf<Name>;
    } finally {
      this.#unanswered.delete(unanswered);
      this.#unansweredQueries -= queries;
    }
  }

  /** Every unanswered call, and every later one, fails with `why`. */
  end(why: Error): void {
    if (this.#why) return;
    this.#why = why;
    this.#announceEnd(why);
    for (const connection of this.#connections.values()) connection.close(why);
  }

  /** An application that fails in a call often just hangs up, on any of its connections first. */
  readonly #broken: Broken = (why) => {
    const calls = new Set([...this.#unanswered].map(({ call }) => call));
    calls.delete(nameOf("echo"));
    const isNamed = why instanceof ProtocolError || calls.size === 0;
    const unanswered = `with ${[...calls].join(" and ")} unanswered`;
    this.end(isNamed ? why : new ApplicationAway(`${why.message}, ${unanswered}`));
  };
}
