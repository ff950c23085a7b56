import { parseQuery, type Query, QueryError } from "@quorate/query";
import { type Caller, checkHeight, param, type Routes, RpcError, route } from "@quorate/rpc";
import { fromReplica } from "../upstream.ts";
import { BlockSource } from "./block-source.ts";
import { BLOCK_EVENT_NAMES, mayMatch, ROUND_EVENT_NAMES } from "./event.ts";
import type { RoundFeed } from "./round-feed.ts";
import { notKept, type Shelf } from "./shelf.ts";
import type { Subscribers } from "./subscribers.ts";
import type { Request } from "./subscription.ts";
import type { Tip } from "./tip.ts";

/** The id is kept, and repeated in every event. */
const MAX_ID_CHARACTERS = 256;

export interface Feeds {
  readonly subscribers: Subscribers;
  readonly tip: Tip;
  readonly shelf: Shelf;
  readonly rounds: RoundFeed;
}

/** As in CometBFT, these routes do not exist over HTTP. */
function messageFrom({ message }: Caller): NonNullable<Caller["message"]> {
  if (!message) throw new RpcError("", "method-not-found");
  return message;
}

function parse(text: string): Query {
  try {
    return parseQuery(text);
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    throw new RpcError(`failed to parse query: ${error.message}`);
  }
}

function requestOf(caller: Caller, text: string): Request {
  const { connection, id } = messageFrom(caller);
  if (id === undefined || id.length > MAX_ID_CHARACTERS) {
    throw new RpcError(`a subscription needs an id of at most ${MAX_ID_CHARACTERS} characters`);
  }
  return { connection, id, text, query: parse(text) };
}

async function subscribe(
  request: Request,
  from: number | undefined,
  caller: Caller,
  { subscribers, tip, shelf, rounds }: Feeds,
): Promise<void> {
  subscribers.check(request);
  const ofBlocks = new Set(BLOCK_EVENT_NAMES.filter((name) => mayMatch(request.query, name)));
  const wantsRounds = ROUND_EVENT_NAMES.some((name) => mayMatch(request.query, name));
  if (from !== undefined && ofBlocks.size === 0) {
    throw new RpcError("from_height needs a query for events of blocks; no others are stored");
  }
  if (ofBlocks.size > 0) await fromReplica(tip.refresh());
  if (wantsRounds) await fromReplica(rounds.refresh());
  if (from !== undefined && from < tip.earliest) throw new RpcError(notKept(from, tip.earliest));

  const subscription = subscribers.add(request);
  if (ofBlocks.size > 0) {
    const height = from ?? (tip.latest && tip.latest + 1);
    subscription.sources.push(new BlockSource(height, ofBlocks, subscription, tip, shelf));
  }
  if (wantsRounds) subscription.sources.push(rounds.open(subscription));
  caller.onGone(() => subscription.answered());
}

export function subscriptionRoutes(feeds: Feeds): Routes {
  return {
    subscribe: route({
      params: { query: param.text, from_height: param.integer },
      async handle({ query = "", from_height }, caller) {
        await subscribe(requestOf(caller, query), checkHeight(from_height), caller, feeds);
        return {};
      },
    }),
    unsubscribe: route({
      params: { query: param.text },
      handle({ query = "" }, caller) {
        const { connection } = messageFrom(caller);
        parse(query);
        feeds.subscribers.remove(connection, query);
        return {};
      },
    }),
    unsubscribe_all: route({
      handle(_, caller) {
        feeds.subscribers.removeAll(messageFrom(caller).connection, "unsubscribed");
        return {};
      },
    }),
  };
}
