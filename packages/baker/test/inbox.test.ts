import { systemClock } from "@quorate/runtime";
import { until } from "@quorate/testkit";
import { expect, test } from "vitest";
import { Inbox } from "../src/inbox.ts";

/** Each message takes 1 ms by the inbox's clock. */
function setUp() {
  const handled = [];
  const clock = { ...systemClock, elapsedMs: () => handled.length };
  const inbox = new Inbox({ clock, fail: expect.unreachable });
  const offer = (sender, name, bytes = 1) =>
    inbox.offer(sender, new Uint8Array(bytes), () => handled.push(name));
  return { inbox, handled, offer };
}

test("one sender's backlog is bounded, and costs no other sender a message", async () => {
  const { handled, offer } = setUp();
  for (let count = 0; count < 100; count++) offer(1, count, 1 << 20);
  offer(2, "other", 1 << 20);
  await until(() => handled.length >= 8, "the backlog");
  offer(1, "later", 1 << 20);
  await until(() => handled.includes("later"), "a later message");
  expect(handled).toEqual([0, 1, 2, 3, "other", 4, 5, 6, "later"]);
});

test("a flood holds back neither another sender nor the baker's own work", async () => {
  const { inbox, handled, offer } = setUp();
  for (let count = 0; count < 100; count++) offer(1, count);
  // As from a socket or a timer, which are heard only when the event loop turns.
  setImmediate(() => {
    offer(2, "vote");
    inbox.add(() => handled.push("phase"));
  });
  await until(() => handled.length === 102, "every task");
  expect(handled.slice(0, 10)).toEqual(expect.arrayContaining(["vote", "phase"]));
  expect(handled.filter(Number.isInteger)).toEqual([...Array(100).keys()]);
});
