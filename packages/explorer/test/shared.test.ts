import { expect, test } from "vitest";
import { Shared } from "../src/browser/shared.ts";

test("an observer hears of a change made just before it came, and of none after it left", () => {
  const shared = new Shared("drawn");
  const heard = [];
  shared.set("missed");
  const leave = shared.observe((value) => heard.push(value));
  shared.set("next");
  leave();
  shared.set("late");
  expect(heard).toEqual(["missed", "next"]);
});
