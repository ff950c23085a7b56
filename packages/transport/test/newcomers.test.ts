import { ManualClock } from "@quorate/testkit";
import { expect, test } from "vitest";
import { BAN_MS } from "../src/link/bans.ts";
import { Roster, TOO_MANY_NEW_KEYS } from "../src/link/roster.ts";

const HOST = "203.0.113.1";
const nothing = () => {};
const described = (id) => ({ id, moniker: "", listenAddress: "", channels: [] });

function listening(maxInbound = 40) {
  const clock = new ManualClock();
  const lists = { privateIds: ["private"], persistentIds: ["kept"], unconditionalIds: ["free"] };
  const options = { self: described("self"), maxInbound, ...lists };
  const roster = new Roster(options, { connected: nothing, disconnected: nothing }, clock);
  let keys = 0;
  /** Links and hangs up. Gives the refusal, if any. */
  const call = (id, remoteHost = HOST, outbound = false) => {
    const peer = { node: described(id), outbound, run: 1n, remoteHost };
    const refusal = roster.refusal(peer);
    if (!refusal) roster.admit(peer, { write: nothing, close: nothing }).close("done");
    return refusal;
  };
  const linksOf200 = (host = HOST) =>
    Array.from({ length: 200 }, () => call(`key${keys++}`, host)).filter((no) => !no).length;
  return { clock, roster, call, linksOf200 };
}

test("a subnet brings a burst of new keys, and then one every ten seconds", async () => {
  const { clock, call, linksOf200 } = listening();
  expect(linksOf200()).toBe(64);
  expect(call("neighbour", "::ffff:203.0.113.2")).toBe(TOO_MANY_NEW_KEYS);
  expect(call("far", "198.51.100.1")).toBeUndefined();
  await clock.advance(9000);
  expect(linksOf200()).toBe(0);
  await clock.advance(22_000);
  expect(linksOf200()).toBe(3);
});

test("the burst can fill every inbound place", () => {
  expect(listening(150).linksOf200()).toBe(150);
});

test("listed peers, known keys and this node's own dials never wait", () => {
  const { call, linksOf200 } = listening();
  linksOf200();
  for (const id of ["private", "kept", "free", "key0"]) expect(call(id), id).toBeUndefined();
  expect(call("dialled", HOST, true)).toBeUndefined();
});

test.each(["127.0.0.1", "::1", "::ffff:127.0.0.2", ""])("callers from %j never wait", (host) => {
  expect(listening().linksOf200(host)).toBe(200);
});

test("a key that was banned counts as new", async () => {
  const { clock, roster, call, linksOf200 } = listening();
  call("liar");
  roster.ban("liar", "spam");
  await clock.advance(BAN_MS);
  linksOf200();
  expect(call("liar")).toBe(TOO_MANY_NEW_KEYS);
});
