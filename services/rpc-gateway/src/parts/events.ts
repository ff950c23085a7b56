import { ChainDefinition } from "@quorate/proto/chain";
import { RoundFeed } from "../events/round-feed.ts";
import { roundStateRoutes } from "../events/round-state-routes.ts";
import { subscriptionRoutes } from "../events/routes.ts";
import { Shelf } from "../events/shelf.ts";
import { Subscribers } from "../events/subscribers.ts";
import { Tip } from "../events/tip.ts";
import { Turns } from "../events/turns.ts";
import type { Part, Surroundings } from "./part.ts";

export function startEvents({ context: { clock, config, metrics }, site }: Surroundings): Part {
  const chain = site.connect(ChainDefinition);
  const turns = new Turns(clock);
  const tip = new Tip(chain, site.bus, clock);
  const shelf = new Shelf(chain, tip, clock);
  const rounds = new RoundFeed(chain, clock);
  const subscribers = new Subscribers(config.rpc, turns, metrics);
  return {
    routes: roundStateRoutes(chain, clock),
    socketRoutes: subscriptionRoutes({ subscribers, tip, shelf, rounds }),
    dismiss: () => subscribers.dismiss(),
    stop() {
      turns.stop();
      tip.stop();
    },
  };
}
