import { systemClock } from "@quorate/runtime";
import { until } from "@quorate/testkit";
import { expect, test } from "vitest";
import { gateway } from "./gateway.ts";
import { heightOf, named, subscriber } from "./subscriber.ts";

const PATIENCE_MS = 60_000;
/** Its JSON is more than a socket's buffers take. */
const LARGE = ["x".repeat(8_000_000)];

/** Real time, except that a client's patience runs out only when the test says. */
function patientClock() {
  const waiting = new Set();
  function after(delayMs, callback) {
    if (delayMs !== PATIENCE_MS) return systemClock.after(delayMs, callback);
    waiting.add(callback);
    return () => waiting.delete(callback);
  }
  return { clock: { ...systemClock, after }, waiting };
}

async function heightsUntilClosed(client) {
  const heights = [];
  for (let message = await client.next(); message; message = await client.next()) {
    heights.push(heightOf(message.result));
  }
  return heights;
}

test("a stalled subscriber slows nobody, is closed without a gap, and resumes", async () => {
  const { clock, waiting } = patientClock();
  const site = await gateway({ clock });
  const [stalled, prompt] = [await subscriber(site), await subscriber(site)];
  for (const client of [stalled, prompt]) await client.subscribe(named("NewBlock"));
  stalled.socket.pause();
  for (const txs of [[], [], LARGE, LARGE, [], []]) {
    const height = site.script.commit(txs);
    expect(heightOf((await prompt.next()).result)).toBe(height);
  }
  await until(() => waiting.size === 1);
  for (const runOut of waiting) runOut();
  stalled.socket.resume();
  const heights = await heightsUntilClosed(stalled);
  expect(heights.length).toBeLessThan(6);

  const resumed = await subscriber(site);
  await resumed.subscribe(named("NewBlock"), heights.length + 1);
  heights.push(...(await resumed.take(6 - heights.length)).map(heightOf));
  expect(heights).toEqual([1, 2, 3, 4, 5, 6]);
});

test("when stalled subscribers hold too many blocks, the first is closed and the last goes on", async () => {
  const { clock, waiting } = patientClock();
  const site = await gateway({ clock });
  const clients = [];
  while (clients.length < 6) {
    const client = await subscriber(site);
    await client.subscribe(named("NewBlock"));
    client.socket.pause();
    site.script.commit(LARGE);
    clients.push(client);
    await until(() => waiting.size >= Math.min(clients.length, 5));
  }
  const [first, last] = [clients[0], clients[5]];
  last.socket.resume();
  expect(heightOf((await last.next()).result)).toBe(6);
  first.socket.resume();
  expect((await heightsUntilClosed(first)).length).toBeLessThan(6);
  expect(await site.context.metrics.metrics()).toContain('ended_total{how="cut-off"} 1');
});
