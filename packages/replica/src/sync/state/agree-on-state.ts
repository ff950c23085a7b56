import { equalBytes } from "@quorate/crypto";
import { type Anchor, Outlook, StateAfter } from "@quorate/proto/sync";
import type { ServiceContext } from "@quorate/runtime";
import { decodeProto, type Header, headerToProto, withFieldLimit } from "@quorate/types";
import { verifyAnchor } from "../../chain/anchor.ts";
import type { Asker } from "../asker.ts";
import { MAX_HEADERS_BYTES, MAX_HEADERS_FIELDS } from "../headers.ts";
import { Setback, type Sources } from "./sources.ts";

const STATE = withFieldLimit(StateAfter, MAX_HEADERS_FIELDS);

interface Testimony {
  readonly asker: Asker;
  readonly anchor: Anchor;
  readonly outlook: Uint8Array;
}

const idOf = ({ link }: Asker): string => link.node.id;

function testimonyOf(asker: Asker, bytes: Uint8Array, next: Header): Testimony {
  const state = decodeProto(STATE, bytes, "a state");
  const anchor = { state, next: headerToProto(next) };
  verifyAnchor(anchor);
  return { asker, anchor, outlook: Outlook.encode(state.outlook as Outlook).finish() };
}

/**
 * The state that the verified header `next` follows. No hash covers proposer priorities or most
 * parameters, so all peers that answer must agree on them: one correct peer then keeps out a lie.
 * `vouched` keeps the highest state that each peer has given. Such a peer must answer for any lower
 * one, or a liar could spoil attempts until it reaches a height that the correct peers have pruned.
 */
export async function agreeOnState(
  next: Header,
  sources: Sources,
  vouched: WeakMap<Asker, number>,
  { config, logger }: Pick<ServiceContext, "config" | "logger">,
): Promise<Anchor> {
  const height = next.height - 1;
  const terms = { maxBytes: MAX_HEADERS_BYTES, patienceMs: config.statesync.chunkRequestTimeoutMs };
  const answers = sources.all.map(async (asker) => {
    const bytes = await asker.ask({ $case: "state", value: { height } }, terms);
    return (bytes && sources.judging(asker, () => testimonyOf(asker, bytes, next))) ?? [];
  });
  const testimonies = (await Promise.all(answers)).flat();
  for (const { asker } of testimonies)
    vouched.set(asker, Math.max(height, vouched.get(asker) ?? 0));
  const [first, ...others] = testimonies;
  if (!first) throw new Setback(`no peer has block ${next.height}`);
  const dissenter = others.find(({ outlook }) => !equalBytes(outlook, first.outlook));
  if (dissenter) {
    throw new Setback(
      `peers ${idOf(first.asker)} and ${idOf(dissenter.asker)} differ on proposer priorities or parameters; ` +
        "sync with p2p.pex off, from p2p.persistent_peers that you trust",
    );
  }
  const absent = sources.all.find(
    (asker) =>
      (vouched.get(asker) ?? 0) > height && !testimonies.some((given) => given.asker === asker),
  );
  if (absent)
    throw new Setback(`peer ${idOf(absent)} vouched for a later state, but not for this one`);
  if (others.length === 0) {
    logger.warn(
      { peer: idOf(first.asker) },
      "only one peer vouches for proposer priorities and parameters",
    );
  }
  return first.anchor;
}
