import { isEvidenceExpired, SECOND } from "@quorate/types";
import { expect, test } from "vitest";
import {
  alice,
  bob,
  Chain,
  EVIDENCE,
  fieldsOf,
  first,
  person,
  second,
  third,
} from "./ledger-chain.ts";

const refusal = (code, log) => ({ code, log: expect.stringContaining(log) });

test("staking adds a validator, and its owner needs the key only once", async () => {
  const chain = await Chain.start();
  const { events } = await chain.run(chain.stake(bob, third, 250));
  expect(fieldsOf(events[1])).toEqual({
    type: "stake",
    validator: third.address,
    owner: bob.address,
    amount: "250",
    power: "2",
  });
  await chain.run(chain.stake(bob, third.publicKey, 50));
  expect([chain.power(third), chain.balance(bob)]).toEqual([3, 9698]);
});

test.each([
  [8, "consent", (chain) => chain.stake(bob, third.publicKey, 100)],
  [8, "consent", (chain) => chain.stake(bob, { ...third, sign: bob.sign }, 100)],
  [8, "consent", (chain) => chain.stake(bob, third, 100, { consent: { sender: alice.address } })],
  [8, "consent", (chain) => chain.stake(bob, third, 100, { consent: { chainId: "other" } })],
  [8, "consent", (chain) => chain.stake(bob, third, 100, { consent: { nonce: 1n } })],
  [8, "belongs to", (chain) => chain.stake(bob, first, 100)],
  [8, "belongs to", (chain) => chain.unstake(bob, first, 100)],
  [7, "needs 10001", (chain) => chain.stake(bob, third, 10_000)],
  [9, "is secp256k1, expected ed25519", (chain) => chain.stake(bob, person(9, "secp256k1"), 100)],
  [9, "would be 99, but a validator needs 100", (chain) => chain.stake(bob, third, 99)],
  [9, "would be 1,", (chain) => chain.unstake(alice, first, 999)],
  [9, "a stake of only 1000", (chain) => chain.unstake(alice, first, 1001)],
  [9, "is no validator", (chain) => chain.unstake(alice, third, 100)],
])("%#: code %i, %s", async (code, log, make) => {
  const chain = await Chain.start();
  expect(chain.app.checkTx({ tx: make(chain) })).toMatchObject(refusal(code, log));
  expect(await chain.block([make(chain)])).toMatchObject({
    txResults: [refusal(code, log)],
    validatorUpdates: [],
  });
});

test("the last validator cannot leave", async () => {
  const chain = await Chain.start();
  const txs = [first, second].map((key, nonce) =>
    chain.unstake(alice, key, 1000, { nonce: BigInt(nonce) }),
  );
  expect((await chain.block(txs)).txResults).toMatchObject([{ code: 0 }, refusal(9, "the last")]);
  expect([first, second].map(chain.power)).toEqual([0, 10]);
});

test("one that joins and leaves within a block is never named to the engine", async () => {
  const chain = await Chain.start();
  const txs = [chain.stake(bob, third, 100), chain.unstake(bob, third, 100, { nonce: 1n })];
  expect(await chain.block(txs)).toMatchObject({
    txResults: [{ code: 0 }, { code: 0 }],
    validatorUpdates: [],
  });
});

test("in a full set a newcomer must outweigh the weakest, whose stake unbonds", async () => {
  const chain = await Chain.start({ max_validators: "2" });
  await chain.run(chain.unstake(alice, second, 500));
  expect(await chain.run(chain.stake(bob, third, 599))).toMatchObject(
    refusal(9, "a power above 5"),
  );
  await chain.run(chain.stake(bob, third, 600));
  expect([first, second, third].map(chain.power)).toEqual([10, 0, 6]);
  expect(chain.validator(second)).toMatchObject({
    stake: "0",
    unbonding: [{ amount: "500" }, { amount: "500" }],
  });
});

test.each([
  ["slow blocks", 100, 100],
  ["fast blocks", 1, 1],
  ["a halt just after it leaves", 1000, 1],
])(
  "with %s, stake returns just when evidence of its last vote expires",
  async (_, pause, seconds) => {
    const chain = await Chain.start();
    await chain.run(chain.stake(bob, third, 1000));
    await chain.run(chain.unstake(bob, third, 1000));
    await chain.block([], { seconds: pause });
    const now = () => ({ height: chain.height, time: BigInt(chain.seconds) * SECOND });
    const evidence = {
      kind: "duplicate-vote",
      voteA: { height: chain.height },
      timestamp: now().time,
    };
    while (!isEvidenceExpired(evidence, { evidence: EVIDENCE }, now())) {
      expect(chain.balance(bob)).toBe(8998);
      await chain.block([], { seconds });
    }
    expect([chain.balance(bob), chain.validator(third)]).toEqual([9998, undefined]);
  },
);

test("a validator's unbonding entries are bounded, and all are paid", async () => {
  const chain = await Chain.start();
  await chain.run(chain.stake(bob, third, 1000));
  for (let n = 0; n < 20; n++) await chain.block([chain.unstake(bob, third, 10)], { seconds: 0 });
  expect(chain.validator(third).unbonding).toHaveLength(16);
  for (let n = 0; n < 5; n++) await chain.block([], { seconds: 10 });
  expect(chain.balance(bob)).toBe(10_000 - 1000 + 200 - 21);
});

test("an offender loses 5% of its stake and unbonding, once, and is out for good", async () => {
  const chain = await Chain.start();
  await chain.run(chain.stake(bob, third, 1000));
  await chain.run(chain.unstake(bob, third, 400));
  const { events } = await chain.block([], { offenders: [third, third, bob] });
  expect(events.map(fieldsOf)).toMatchObject([
    { type: "slash", validator: third.address, burned: "50" },
    { type: "unstake", amount: "570" },
  ]);
  expect(chain.power(third)).toBe(0);
  for (let n = 0; n < 8; n++) await chain.block([], { offenders: [third] });
  expect([chain.balance(bob), chain.get("supply")]).toEqual([9948, "21950"]);
  expect(await chain.run(chain.stake(bob, third, 1000))).toMatchObject(
    refusal(9, "banned for good"),
  );
});

test("evidence in the block that pays out still costs its share", async () => {
  const chain = await Chain.start();
  await chain.run(chain.unstake(alice, second, 1000));
  for (let n = 0; n < 4; n++) await chain.block([], { seconds: 10 });
  const { events, validatorUpdates } = await chain.block([], { offenders: [second] });
  expect(events.map(fieldsOf)).toMatchObject([
    { burned: "50" },
    { type: "unbonded", amount: "950" },
  ]);
  expect(validatorUpdates).toEqual([]);
});

test("if every validator offends, they are slashed but stay until another stakes", async () => {
  const chain = await Chain.start();
  await chain.block([], { offenders: [first, second] });
  expect([first, second].map(chain.power)).toEqual([10, 10]);
  expect(chain.get("supply")).toBe("21900");
  await chain.run(chain.stake(bob, third, 100));
  expect([first, second, third].map(chain.power)).toEqual([0, 0, 1]);
});
