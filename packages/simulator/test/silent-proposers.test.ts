import { expect, test } from "vitest";
import { seatsAt } from "../src/keys.ts";
import {
  busyWorld,
  cutOff,
  intercept,
  moveAway,
  PROPOSE_MS,
  placeOf,
  storyOf,
  turnsOf,
  withoutVotesOf,
} from "./support/turns.ts";

const CORRECT = [[], [], [], []];
const ONE_SILENT = [[], [], [], ["silent"]];
/** Its votes come heights too late, and its proposals well within the timeout. */
const FAR_MS = 50;

const seatsOf = (count) => seatsAt(busyWorld(Array(count).fill([]), 0).plan, 1);
const silence = (count, silent) =>
  Array.from({ length: count }, (_, validator) => (silent.includes(validator) ? ["silent"] : []));

test("a silent proposer is waited for once, and then its turn costs less than a block", async () => {
  const turns = await turnsOf(busyWorld(ONE_SILENT, 3500), 0);
  expect(storyOf(turns, 3)).toMatch(/^Ws{5,}$/);
  for (const validator of [0, 1, 2]) expect(storyOf(turns, validator)).toMatch(/^P+$/);
  const meanMs = (some) => some.reduce((sum, { tookMs }) => sum + tookMs, 0) / some.length;
  const late = turns.filter(({ height }) => height > 12);
  expect(meanMs(late.filter(({ isDecided }) => !isDecided))).toBeLessThan(
    meanMs(late.filter(({ isDecided }) => isDecided)),
  );
});

test("two in a row are skipped too, where the rest are only just a quorum", async () => {
  const [witness, first, second] = seatsOf(7);
  const turns = await turnsOf(busyWorld(silence(7, [first, second]), 5000), witness);
  for (const validator of [first, second]) expect(storyOf(turns, validator)).toMatch(/^Ws{2,}$/);
});

test("a retry period of zero waits in every turn", async () => {
  const turns = await turnsOf(busyWorld(ONE_SILENT, 4000, { silentRetryMs: 0 }), 0);
  expect(storyOf(turns, 3)).toMatch(/^W{3,}$/);
});

test("a node that has restarted retries in the same turns as the rest", async () => {
  const world = busyWorld(ONE_SILENT, 14_000, { silentRetryMs: 4000, txEveryMs: 60 });
  world.scheduler.after(2500, () => world.crash(1));
  const waits = (await turnsOf(world, 0)).filter(
    ({ proposer, atMs, tookMs }) => proposer === 3 && atMs > 5000 && tookMs >= PROPOSE_MS,
  );
  expect(waits.length).toBeGreaterThan(1);
  for (const [index, { atMs }] of waits.slice(1).entries()) {
    expect(atMs - waits[index].atMs).toBeGreaterThan(3000);
  }
});

test("while a height stays undecided, the wait for a silent proposer grows without bound", async () => {
  const world = busyWorld(ONE_SILENT, 150_000, { txEveryMs: 5000 });
  intercept(world, (_, packet, pass) => {
    const { message } = packet;
    const isLost = message?.$case === "proposal" && message.value.height === 6;
    if (!isLost || world.progress.stable) pass(packet);
  });
  const waits = (await turnsOf(world, 0)).filter(
    ({ height, round, proposer }) => height === 6 && round > 0 && proposer === 3,
  );
  expect(waits[0].waitedMs).toBeLessThan(PROPOSE_MS / 4);
  const late = waits.filter(({ round }) => round >= 10);
  expect(late.length).toBeGreaterThan(2);
  for (const { round, waitedMs } of late)
    expect(waitedMs).toBeGreaterThan(PROPOSE_MS + 200 * round);
});

test("a validator that returns gets its turns back with its first vote", async () => {
  const world = busyWorld(CORRECT, 5500);
  cutOff(world, 3, 1500, 4000);
  expect(storyOf(await turnsOf(world, 0), 3)).toMatch(/^P+W{1,2}s{2,}P{3,}$/);
});

test("one that returns too far away to be heard gets them back at the next retry", async () => {
  const world = busyWorld(CORRECT, 11_000, { silentRetryMs: 5000 });
  moveAway(world, 3, FAR_MS);
  cutOff(world, 3, 1500, 4500);
  expect(storyOf(await turnsOf(world, 0), 3)).toMatch(/^P*W[sW]*s[sW]*P{4,}$/);
});

test("a distant validator loses no turn, although its votes come too late", async () => {
  const world = busyWorld(CORRECT, 6000);
  moveAway(world, 3, FAR_MS);
  expect(storyOf(await turnsOf(world, 0), 3)).toMatch(/^P{5,}$/);
});

test.each([
  ["near", 0],
  ["distant", FAR_MS],
])("a liar that hides a %s validator and stalls the chain costs it no turn", async (_, delayMs) => {
  const [witness, other, liar, victim] = seatsOf(4);
  const world = busyWorld(CORRECT.with(liar, ["false-time"]), 9000);
  moveAway(world, victim, delayMs);
  const liarsPlace = placeOf(world, liar);
  intercept(world, ({ from, to }, packet, pass) => {
    const { message } = packet;
    // The victim's votes are in none of its commits, and it relays no proposal.
    if (message?.$case === "votes" && (from === liarsPlace || to === liarsPlace)) {
      return pass(withoutVotesOf(victim, packet));
    }
    if (from !== liarsPlace || message?.$case !== "proposal") return pass(packet);
    const { height, round } = message.value;
    const isOwn = (height - 1 + round) % 4 === 2;
    if (isOwn && height % 8 < 4) pass(packet);
  });
  const turns = await turnsOf(world, witness);
  expect(storyOf(turns, liar)).toMatch(/PW|WP/);
  for (const validator of [witness, other, victim]) {
    expect(storyOf(turns, validator)).toMatch(/^P{4,}$/);
  }
});
