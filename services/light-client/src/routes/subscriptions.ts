import {
  BLOCK_EVENT_NAMES,
  mayMatch,
  param,
  type Routes,
  RpcError,
  route,
  socketOf,
  subscriptionRequest,
} from "@quorate/rpc";
import type { EventFeed } from "../event-feed.ts";

export function subscriptionRoutes(feed: EventFeed): Routes {
  return {
    subscribe: route({
      params: { query: param.text, from_height: param.integer },
      async handle({ query = "", from_height }, caller) {
        const request = subscriptionRequest(caller, query);
        if (from_height !== undefined) throw new RpcError("the light client has no from_height");
        if (!BLOCK_EVENT_NAMES.some((name) => mayMatch(request.query, name))) {
          throw new RpcError(`only these events can be proved: ${BLOCK_EVENT_NAMES.join(", ")}`);
        }
        await feed.add(request, caller);
        return {};
      },
    }),
    unsubscribe: route({
      params: { query: param.text },
      handle({ query = "" }, caller) {
        feed.remove(socketOf(caller).connection, query);
        return {};
      },
    }),
    unsubscribe_all: route({
      handle(_, caller) {
        feed.remove(socketOf(caller).connection);
        return {};
      },
    }),
  };
}
