import type { Clock } from "@quorate/runtime";
import { type AbciAddress, formatAbciAddress } from "./address.ts";
import type { Application } from "./application.ts";
import type { Call, ConnectionName, Protocol, RequestOf, ResponseOf } from "./calls.ts";
import { ApplicationAway } from "./errors.ts";
import { Session, type Unanswered } from "./session.ts";

/**
 * How many CheckTx calls travel together. Commit waits for them, so they are few. A gRPC server runs
 * concurrent calls in any order, or at once, which would break an application that counts nonces.
 */
const CHECKS_IN_FLIGHT: Readonly<Record<Protocol, number>> = { socket: 64, grpc: 1 };

type Ask<Name extends Call> = (request: RequestOf<Name>) => Promise<ResponseOf<Name>>;

/** An application in another process. It never reconnects by itself: a handshake must follow. */
export class ExternalApplication implements Application {
  readonly address: string;
  readonly checksInFlight: number;
  #session: Session;

  readonly info = this.#on("query", "info");
  readonly query = this.#on("query", "query");
  readonly checkTx = this.#on("mempool", "checkTx");
  readonly initChain = this.#on("consensus", "initChain");
  readonly prepareProposal = this.#on("consensus", "prepareProposal");
  readonly processProposal = this.#on("consensus", "processProposal");
  readonly extendVote = this.#on("consensus", "extendVote");
  readonly verifyVoteExtension = this.#on("consensus", "verifyVoteExtension");
  readonly finalizeBlock = this.#on("consensus", "finalizeBlock");
  readonly offerSnapshot = this.#on("snapshot", "offerSnapshot");
  readonly loadSnapshotChunk = this.#on("snapshot", "loadSnapshotChunk");
  readonly applySnapshotChunk = this.#on("snapshot", "applySnapshotChunk");

  constructor(
    private readonly target: AbciAddress,
    private readonly protocol: Protocol,
    private readonly clock: Clock,
  ) {
    this.address = formatAbciAddress(target);
    this.checksInFlight = CHECKS_IN_FLIGHT[protocol];
    this.#session = new Session(clock);
  }

  commit(): Promise<ResponseOf<"commit">> {
    return this.#session.ask("consensus", "commit", {});
  }

  listSnapshots(): Promise<ResponseOf<"listSnapshots">> {
    return this.#session.ask("snapshot", "listSnapshots", {});
  }

  /** Opens four new connections, or rejects with `ApplicationAway`. */
  connect(): Promise<void> {
    this.disconnect();
    this.#session = new Session(this.clock);
    return this.#session.open(this.target, this.protocol);
  }

  /** Resolves, with the reason, when the connections of the last `connect` end. */
  get disconnected(): Promise<Error> {
    return this.#session.ended;
  }

  get oldestUnanswered(): Unanswered | undefined {
    return this.#session.oldestUnanswered;
  }

  disconnect(): void {
    this.#session.end(new ApplicationAway("the node closed the connection"));
  }

  #on<Name extends Call>(connection: ConnectionName, call: Name): Ask<Name> {
    return (request) => this.#session.ask(connection, call, request);
  }
}
