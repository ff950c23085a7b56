import { ManualClock } from "@quorate/testkit";
import { expect, test } from "vitest";
import { Roster } from "../src/link/roster.ts";

const nothing = () => {};
const wire = { write: nothing, close: nothing };
const described = (id) => ({ id, moniker: "", listenAddress: "", channels: [] });
const peer = (id, outbound, run = 1n) => ({ node: described(id), outbound, run, remoteHost: "" });

function rosterOf(id) {
  const options = { self: described(id), privateIds: [], persistentIds: [], maxInbound: 10 };
  return new Roster(options, { connected: nothing, disconnected: nothing }, new ManualClock());
}

test.each([
  // self, peer, who dialled the open link, who the new one, whether the peer restarted, replaced
  ["a", "b", "b", "a", false, true],
  ["b", "a", "b", "a", false, true],
  ["a", "b", "a", "b", false, false],
  ["b", "a", "a", "b", false, false],
  ["a", "b", "b", "b", false, true],
  ["a", "b", "a", "b", true, true],
])("%s and %s: a link dialled by %s meets one by %s, restart %s", (...row) => {
  const [self, other, first, second, restarted, replaced] = row;
  const roster = rosterOf(self);
  roster.admit(peer(other, first === self), wire);
  const refusal = roster.refusal(peer(other, second === self, restarted ? 2n : 1n));
  expect(refusal === undefined).toBe(replaced);
});

test("the table of bans forgets its oldest when full", () => {
  const roster = rosterOf("self");
  for (let id = 0; id <= 4096; id++) roster.ban(`${id}`, "spam");
  expect(["0", "1", "4096"].map((id) => roster.isBanned(id))).toEqual([false, true, true]);
});

test("one subnet cannot hold every inbound place against callers from others", () => {
  const roster = rosterOf("self");
  const calls = (id, remoteHost) => {
    const caller = { ...peer(id, false), remoteHost };
    return roster.refusal(caller) === undefined && Boolean(roster.admit(caller, wire));
  };
  const ten = [..."0123456789"];
  for (const n of ten) calls(`a${n}`, `203.0.113.${n}`);
  expect(calls("more", "203.0.113.99")).toBe(false);
  expect(ten.filter((n) => calls(`b${n}`, `198.51.100.${n}`))).toHaveLength(5);
  expect(calls("a9", "203.0.113.9")).toBe(false);
  expect(calls("a0", "203.0.113.0")).toBe(true);
  const ids = roster.strangers("inbound").map(({ node }) => node.id);
  expect(ids.sort().join(" ")).toBe("a0 a1 a2 a3 a4 b0 b1 b2 b3 b4");
});
