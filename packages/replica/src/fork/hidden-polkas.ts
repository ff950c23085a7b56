import { questionsOf } from "@quorate/forks/audit";
import { type JustificationQuestion, Justifications } from "@quorate/proto/fork";
import { CallError } from "@quorate/transport";
import {
  blockIdFromProto,
  decodeProto,
  formatBlockId,
  InvalidDataError,
  MAX_VALIDATORS,
  withFieldLimit,
} from "@quorate/types";
import type { Peer } from "../gossip/peer.ts";
import type { Halt } from "./halt.ts";

type Polkas = Justifications["polkas"];

const ANSWER = withFieldLimit(Justifications, 10 * MAX_VALIDATORS);
/** Room for a polka of the largest set. */
const TERMS = { maxBytes: 2 * 1024 * 1024, patienceMs: 3000 };
/** Anyone may ask a gateway, so this bounds what the public can make a validator do. */
const MAX_WAITING = 8;

async function askPeer({ sync }: Peer, value: JustificationQuestion): Promise<Polkas> {
  const bytes = await sync.asker.ask({ $case: "justifications", value }, TERMS);
  try {
    return bytes ? decodeProto(ANSWER, bytes, "an answer").polkas.slice(0, 1) : [];
  } catch (error) {
    if (!(error instanceof InvalidDataError)) throw error;
    return [];
  }
}

function keyOf({ height, blockId, fromRound }: JustificationQuestion): string {
  return `${height}/${formatBlockId(blockIdFromProto(blockId))}/${fromRound}`;
}

/**
 * Fetches the private peers' polkas, which is how a hidden validator answers. The asker verifies them.
 * Equal questions share one place, and the two that an audit of the halting fork asks always get one.
 */
export class HiddenPolkas {
  readonly #waiting = new Map<string, Promise<Polkas>>();

  constructor(private readonly ports: { readonly halt: Halt; readonly peers: Iterable<Peer> }) {}

  async fetch(question: JustificationQuestion): Promise<Polkas> {
    const hidden = [...this.ports.peers].filter(({ link }) => link.private);
    if (hidden.length === 0) return [];
    const key = keyOf(question);
    const shared = this.#waiting.get(key);
    if (shared) return shared;
    if (this.#waiting.size >= MAX_WAITING && !this.#isOfAudit(key)) {
      throw new CallError("unavailable", "too many justifications are being fetched; ask again");
    }
    const polkas = Promise.all(hidden.map((peer) => askPeer(peer, question)))
      .then((answers) => answers.flat())
      .finally(() => this.#waiting.delete(key));
    this.#waiting.set(key, polkas);
    return polkas;
  }

  #isOfAudit(key: string): boolean {
    const { fork } = this.ports.halt;
    return fork !== undefined && questionsOf(fork).map(keyOf).includes(key);
  }
}
