import { ChainDefinition } from "@quorate/proto/chain";
import type { Cancel, Clock } from "@quorate/runtime";
import { forkCalls } from "../fork/fork-service.ts";
import { ownJustifications } from "../fork/justifications.ts";
import { durableState, type Parts } from "../parts.ts";
import { roundState } from "../watch/round-state.ts";
import { chainService } from "./chain-service.ts";

/** Offers the chain service to the rest of the site. */
export function serveChain(parts: Parts, clock: Clock): Cancel {
  const { site, network, signer, app, store, driver, halt, durability, watch } = parts;
  const { peers, blockSync } = parts;
  const service = chainService({
    app,
    store,
    halt,
    forkCalls: forkCalls({
      halt,
      justifications: (question) => ownJustifications(question, store, driver.current),
      peers,
    }),
    self: network.self,
    validatorKey: signer?.publicKey,
    state: () => durableState(parts),
    chainOnDisk: () => durability.chainOnDisk(),
    links: () => peers.links,
    isCatchingUp: () => blockSync.isBehind,
    roundState: ({ inFull }) => roundState(driver, peers, clock, inFull),
    roundEvents: (cursor) => watch.eventsAfter(cursor),
  });
  return site.serve(ChainDefinition, service);
}
