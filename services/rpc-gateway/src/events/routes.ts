import {
  BLOCK_EVENT_NAMES,
  type Caller,
  checkHeight,
  mayMatch,
  param,
  ROUND_EVENT_NAMES,
  type Routes,
  RpcError,
  readQuery,
  route,
  type SubscriptionRequest,
  socketOf,
  subscriptionRequest,
} from "@quorate/rpc";
import { fromReplica } from "../upstream.ts";
import { BlockSource } from "./block-source.ts";
import type { RoundFeed } from "./round-feed.ts";
import { notKept, type Shelf } from "./shelf.ts";
import type { Subscribers } from "./subscribers.ts";
import type { Tip } from "./tip.ts";

export interface Feeds {
  readonly subscribers: Subscribers;
  readonly tip: Tip;
  readonly shelf: Shelf;
  readonly rounds: RoundFeed;
}

async function subscribe(
  request: SubscriptionRequest,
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
        await subscribe(
          subscriptionRequest(caller, query),
          checkHeight(from_height),
          caller,
          feeds,
        );
        return {};
      },
    }),
    unsubscribe: route({
      params: { query: param.text },
      handle({ query = "" }, caller) {
        const { connection } = socketOf(caller);
        readQuery(query);
        feeds.subscribers.remove(connection, query);
        return {};
      },
    }),
    unsubscribe_all: route({
      handle(_, caller) {
        feeds.subscribers.removeAll(socketOf(caller).connection, "unsubscribed");
        return {};
      },
    }),
  };
}
