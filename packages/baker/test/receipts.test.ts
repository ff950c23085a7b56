import { utf8 } from "@quorate/crypto";
import { systemClock } from "@quorate/runtime";
import { expect, test } from "vitest";
import { Receipts } from "../src/receipts.ts";

test("nothing waits for a client that left while its transaction was checked", async () => {
  const caller = { gone: true, onGone: () => () => {} };
  const waiting = new Receipts(systemClock, 1).wait(utf8("a=1"), caller);
  await expect(waiting).rejects.toThrow("the client has gone");
});
