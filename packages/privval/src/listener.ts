import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import {
  addressOf,
  equalBytes,
  nodeIdOf,
  type PrivateKey,
  type PublicKey,
  toHex,
} from "@quorate/crypto";
import { listenOn, messageOf, type ServiceContext, type SignerAddress } from "@quorate/runtime";
import { createLogThrottle } from "@quorate/transport";
import { check } from "@quorate/types";
import { KNOWN_KEY_PATH } from "./known-key.ts";
import { Line } from "./line.ts";
import { readPublicKey } from "./requests.ts";
import { type ByteStream, streamOf } from "./secret-connection/byte-stream.ts";
import { shakeHands } from "./secret-connection/handshake.ts";

/** Connections that have not named the key yet. One more closes the oldest, so idlers keep nobody out. */
const MOST_NEWCOMERS = 16;
const INTRODUCTION_MS = 10_000;

/** Anyone can name the key, so a few wait behind the first. One more closes the oldest of those. */
const MOST_LINES = 4;

export interface ListenerOptions {
  readonly address: SignerAddress;
  readonly chainId: string;
  /** What the node proves itself with, over TCP. */
  readonly nodeKey: PrivateKey;
  readonly knownKey: PublicKey | undefined;
}

/** Admits the signers that dial in and name the validator's key. */
export class SignerListener {
  /** In the order in which to ask them. No newcomer ever takes the first place from another. */
  lines: Line[] = [];
  /** The known key, or else the first that a signer names. */
  key: PublicKey | undefined;
  /** Called after each admission. */
  onLine: (() => void) | undefined;
  readonly #server = createServer({ noDelay: true }, (socket) => void this.#receive(socket));
  readonly #newcomers = new Set<Socket>();
  #lastTrouble: string | undefined;
  readonly #mayLog: () => boolean;

  constructor(
    private readonly options: ListenerOptions,
    private readonly context: Pick<ServiceContext, "clock" | "logger" | "disk">,
  ) {
    this.key = options.knownKey;
    this.#mayLog = createLogThrottle(context.clock);
  }

  /** What to say while there is no line. */
  get absence(): string {
    return `no signer is connected${this.#lastTrouble ? ` (${this.#lastTrouble})` : ""}`;
  }

  async start(): Promise<void> {
    await listenOn(this.#server, this.options.address);
    this.#server.on("error", (error) => this.#report(`could not accept: ${error.message}`));
  }

  async stop(): Promise<void> {
    if (!this.#server.listening) return;
    const closed = once(this.#server.close(), "close");
    for (const socket of this.#newcomers) socket.destroy();
    for (const line of this.lines.splice(0)) line.close("the node is stopping");
    await closed;
  }

  sendToBack(line: Line): void {
    if (line.isOpen) this.lines = [...this.lines.filter((other) => other !== line), line];
  }

  async #receive(socket: Socket): Promise<void> {
    const { clock } = this.context;
    const from = socket.remoteAddress ?? "the Unix socket";
    const [oldest] = this.#newcomers;
    if (oldest && this.#newcomers.size >= MOST_NEWCOMERS) {
      this.#newcomers.delete(oldest);
      oldest.destroy(new Error("too many connections are waiting"));
    }
    this.#newcomers.add(socket);
    const cancel = clock.after(INTRODUCTION_MS, () =>
      socket.destroy(new Error("it took too long")),
    );
    try {
      const line = new Line(socket, await this.#secure(socket), clock, this.#onClose);
      this.#admit(line, await this.#askForKey(line), from);
    } catch (error) {
      socket.destroy();
      this.#report(`refused a connection from ${from}: ${messageOf(error)}`);
    } finally {
      cancel();
      this.#newcomers.delete(socket);
    }
  }

  async #secure(socket: Socket): Promise<ByteStream> {
    const { address, nodeKey } = this.options;
    if ("path" in address) return streamOf(socket);
    const { stream, remoteKey } = await shakeHands(streamOf(socket), nodeKey);
    const id = nodeIdOf(remoteKey);
    check(
      id === (address.id ?? id),
      `its id is ${id}, and priv_validator_laddr pins ${address.id}`,
    );
    return stream;
  }

  async #askForKey(line: Line): Promise<PublicKey> {
    const { chainId } = this.options;
    try {
      return readPublicKey(chainId, await line.ask({ $case: "pubKeyRequest", value: { chainId } }));
    } catch (cause) {
      throw new Error(`${messageOf(cause)}; is it set up for the chain id ${chainId}?`, { cause });
    }
  }

  #admit(line: Line, key: PublicKey, from: string): void {
    check(line.isOpen && this.#server.listening, "the connection was closed");
    this.key ??= key;
    const [offered, validator] = [toHex(addressOf(key)), toHex(addressOf(this.key))];
    check(
      equalBytes(key.bytes, this.key.bytes),
      `it holds the key of validator ${offered}, but this node is ${validator}; to change keys, ` +
        `stop the node and remove ${this.context.disk.locate(KNOWN_KEY_PATH)}`,
    );
    if (this.lines.length >= MOST_LINES) this.lines[1]?.close("too many signers are connected");
    this.lines.push(line);
    if (this.#mayLog()) this.context.logger.info({ from, validator }, "a signer connected");
    this.onLine?.();
  }

  readonly #onClose = (line: Line, why: string): void => {
    if (!this.lines.includes(line)) return;
    this.lines = this.lines.filter((other) => other !== line);
    this.#report(`lost a signer: ${why}`);
  };

  #report(why: string): void {
    if (!this.#server.listening) return;
    this.#lastTrouble = why;
    if (this.#mayLog()) this.context.logger.warn({ why }, "trouble with a signer's connection");
  }
}
