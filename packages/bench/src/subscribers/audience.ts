import { once } from "node:events";
import { WebSocket } from "ws";

/** A block's header comes first, so the rest need not be parsed a thousand times. */
const HEAD_BYTES = 512;

/** When a block reached its first and its last subscriber. */
interface Delivery {
  readonly bytes: number;
  readonly firstMs: number;
  lastMs: number;
  count: number;
}

/** Subscribers to NewBlock, each of which checks that it gets every height, whole and in order. */
export class Audience {
  readonly deliveries = new Map<number, Delivery>();
  readonly faults: string[] = [];
  private readonly sockets: WebSocket[] = [];

  constructor(
    private readonly url: string,
    private readonly firstHeight: number,
  ) {}

  async addReader(): Promise<void> {
    let expected = this.firstHeight;
    const socket = await this.subscribe((message) => this.note(message, expected++));
    socket.on("close", () => this.faults.push(`a subscriber was closed at height ${expected}`));
  }

  async addStalled(): Promise<void> {
    (await this.subscribe(() => {})).pause();
  }

  close(): void {
    for (const socket of this.sockets) socket.removeAllListeners("close").terminate();
  }

  private async subscribe(heard: (event: Buffer) => void): Promise<WebSocket> {
    const socket = new WebSocket(`${this.url}/websocket`, { skipUTF8Validation: true });
    this.sockets.push(socket);
    socket.on("error", () => {});
    await once(socket, "open");
    const params = { query: "tm.event = 'NewBlock'", from_height: this.firstHeight };
    socket.send(JSON.stringify({ jsonrpc: "2.0", id: 1, method: "subscribe", params }));
    const answer = await new Promise<string>((resolve) => {
      socket.once("message", (message) => {
        socket.on("message", heard);
        resolve(String(message));
      });
    });
    if (!JSON.parse(answer).result) throw new Error(`subscribe failed: ${answer}`);
    return socket;
  }

  private note(message: Buffer, height: number): void {
    const nowMs = performance.now();
    const head = message.toString("latin1", 0, HEAD_BYTES);
    const known = this.deliveries.get(height);
    const delivery = known ?? { bytes: message.length, firstMs: nowMs, lastMs: nowMs, count: 0 };
    const isWhole = known ? message.length === known.bytes : JSON.parse(String(message)).result;
    if (!isWhole || /"height":"(\d+)"/.exec(head)?.[1] !== String(height)) {
      this.faults.push(`expected block ${height}, got ${head}`);
    }
    delivery.lastMs = nowMs;
    delivery.count++;
    this.deliveries.set(height, delivery);
  }
}
