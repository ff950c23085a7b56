// A real link, conversation and book, with nothing that dials. A message is refused by a ban.
import assert from "node:assert/strict";
import { isIP } from "node:net";
import { ExchangeMessage } from "@quorate/proto/exchange";
import { ManualClock } from "@quorate/testkit";
import { AddressBook, type BookRules, MAX_SHARED } from "@quorate/transport/discovery/book";
import { Conversation } from "@quorate/transport/discovery/conversation";
import { Roster } from "@quorate/transport/link/roster";
import { mutateProtobuf } from "../mutate/protobuf.ts";
import { mutateText } from "../mutate/text.ts";
import type { Random } from "../random.ts";
import type { Target } from "../target.ts";

const HOSTS = ["10.0.0.1", "127.0.0.1", "::ffff:10.0.0.2", "fd12::1", "::1", "node.test"];
const HOST_WORDS = [":", "::", "0x7f", "%lo", "ffff", "256"];
const MESSAGES_PER_RUN = 4;
const RULES: BookRules = { strict: false, excludes: () => false, changed() {} };
const REQUEST = ExchangeMessage.encode({ sum: { $case: "request", value: {} } }).finish();

function nothing(): void {}

function addressList(random: Random): Uint8Array {
  const length = random.oneIn(30) ? MAX_SHARED + random.below(2) : 1 + random.below(4);
  const addresses = Array.from({ length }, (_, at) => {
    const host = random.pick(HOSTS);
    const spelt = random.oneIn(2) ? host : mutateText(random, host, HOST_WORDS);
    return { id: `${at}`.padStart(40, "a"), host: spelt, port: 26_656 };
  });
  return ExchangeMessage.encode({ sum: { $case: "addresses", value: { addresses } } }).finish();
}

function converse(book: AddressBook, clock: ManualClock): [Conversation, () => boolean] {
  const self = { id: "0".repeat(40), moniker: "", listenAddress: "", channels: [] };
  const options = { self, privateIds: [], persistentIds: [], maxInbound: 1 };
  const handlers = {
    connected: nothing,
    received: nothing,
    drained: nothing,
    disconnected: nothing,
  };
  const roster = new Roster(options, handlers, clock);
  const node = { ...self, id: "1".repeat(40) };
  const peer = { node, run: 1n, outbound: true, remoteHost: "127.0.0.1" };
  const link = roster.admit(peer, { write: nothing, close: nothing });
  const conversation = new Conversation(
    link,
    {
      share: (askerId) => book.share(askerId),
      learn(addresses, sourceHost) {
        for (const address of addresses) book.hear(address, sourceHost);
      },
    },
    clock,
  );
  return [conversation, () => roster.isBanned(node.id)];
}

/** The book takes only well-formed addresses, only when asked for, and passes none of them on. */
export const peerExchange: Target = {
  runsPerSecond: 1000,
  prepare: () => async (random, tally) => {
    const [book, clock] = [new AddressBook(RULES), new ManualClock()];
    const [conversation, isBanned] = converse(book, clock);
    let questions = 0;
    for (let sent = 0; sent < MESSAGES_PER_RUN && !isBanned(); sent++) {
      if (!random.oneIn(4)) {
        conversation.ask();
        questions++;
      }
      const valid = random.oneIn(4) ? REQUEST : addressList(random);
      conversation.receive(mutateProtobuf(random, valid));
      tally.count(!isBanned());
      assert(book.entries().length <= questions * MAX_SHARED, "it took addresses unasked");
      if (random.oneIn(2)) await clock.advance(1000);
    }
    for (const { id, host, port } of book.entries()) {
      assert.match(id, /^[0-9a-f]{40}$/);
      assert(isIP(host) && !host.includes("%"), `it keeps the host ${host}`);
      assert(port >= 1 && port <= 65_535, `it keeps the port ${port}`);
    }
    assert.deepEqual(book.share(""), []);
  },
};
