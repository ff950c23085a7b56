import { utf8 } from "@quorate/crypto";
import { createFileDisk } from "@quorate/storage";
import { tempDir } from "@quorate/testkit";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  alice,
  bob,
  Chain,
  fieldsOf,
  first,
  genesis,
  person,
  second,
  third,
} from "./ledger-chain.ts";
import { chunksOf, open, proves } from "./support.ts";

test("a transfer moves funds, pays the proposer's owner, and can be proved", async () => {
  const chain = await Chain.start();
  const carol = person(9, "secp256k1");
  const { txResults, appHash } = await chain.block([
    chain.send(bob, carol, 500, { fee: 7n }),
    chain.send(carol, carol, 499),
  ]);
  expect([alice, bob, carol].map(chain.balance)).toEqual([10_008, 9493, 499]);
  expect(txResults[0].events.map(fieldsOf)).toEqual([
    { type: "tx", sender: bob.address, nonce: "0", fee: "7" },
    { type: "transfer", sender: bob.address, recipient: carol.address, amount: "500" },
  ]);
  const [present, absent] = [carol, third].map(({ address }) =>
    chain.app.read(`account/${address}`, { prove: true }),
  );
  expect(present.value).toEqual(utf8('{"balance":"499","nonce":"1"}'));
  expect(absent.value).toHaveLength(0);
  expect([present, absent].map((answer) => proves(answer, appHash))).toEqual([true, true]);
});

test("amounts keep every digit", async () => {
  const accounts = [{ address: bob.address.toLowerCase(), balance: "18000000000000000003" }];
  const chain = await Chain.start({ accounts });
  await chain.run(chain.send(bob, third, 9_007_199_254_740_993n));
  expect(chain.get(`account/${third.address}`).balance).toBe("9007199254740993");
  expect(chain.get(`account/${bob.address}`).balance).toBe("17990992800745259009");
});

test.each([
  [2, "not a ledger transaction: it has 3 bytes", () => utf8("a=1")],
  [2, "not a ledger transaction", () => new Uint8Array(100).fill(255)],
  [4, "for the chain ledger-test", (chain) => chain.send(bob, alice, 1, { chainId: "other" })],
  [4, "not the sender's", (chain) => chain.send({ ...bob, sign: alice.sign }, alice, 1)],
  [5, "the nonce is 1, expected 0", (chain) => chain.send(bob, alice, 1, { nonce: 1n })],
  [6, "the fee is 0, expected at least 1", (chain) => chain.send(bob, alice, 1, { fee: 0n })],
  [7, "has 0, but needs 1", (chain) => chain.send(third, alice, 1)],
])("code %i, %s: refused, and free in a block", async (code, log, make) => {
  const chain = await Chain.start();
  const { lastBlockAppHash } = chain.app.info({});
  const refusal = { code, log: expect.stringContaining(log), events: [] };
  expect(chain.app.checkTx({ tx: make(chain) })).toMatchObject(refusal);
  expect(await chain.block([make(chain)])).toMatchObject({
    txResults: [refusal],
    appHash: lastBlockAppHash,
  });
});

test.each([
  [2, "the amount is 0", (chain) => chain.send(bob, alice, 0)],
  [2, "address has 1 bytes", (chain) => chain.send(bob, { address: "AB" }, 1)],
  [7, "has 10000, but needs 10001", (chain) => chain.send(bob, alice, 10_000)],
])("code %i, %s: refused, but in a block it pays and uses its nonce", async (code, log, make) => {
  const chain = await Chain.start();
  const refusal = { code, log: expect.stringContaining(log) };
  expect(chain.app.checkTx({ tx: make(chain) })).toMatchObject(refusal);
  expect(chain.app.checkTx({ tx: chain.send(bob, alice, 1) }).code).toBe(0);
  expect(await chain.run(make(chain))).toMatchObject(refusal);
  expect([chain.balance(bob), chain.nonce(bob)]).toEqual([9999, 1n]);
});

test("no altered copy of an admitted transaction passes, and it runs only once", async () => {
  const chain = await Chain.start();
  const tx = chain.send(bob, alice, 5);
  expect(chain.app.checkTx({ tx }).code).toBe(0);
  const altered = [...tx.keys()].map((at) => tx.with(at, tx[at] ^ 1));
  const { txResults } = await chain.block([...altered, tx, tx]);
  expect(txResults.flatMap(({ code }, index) => (code === 0 ? index : []))).toEqual([tx.length]);
  expect(chain.balance(bob)).toBe(9994);
});

test("CheckTx admits consecutive nonces while funds last, and starts afresh at a commit", async () => {
  const chain = await Chain.start();
  const txs = [0n, 1n, 2n].map((nonce) => chain.send(bob, alice, 4000, { nonce }));
  const codes = () => txs.map((tx) => chain.app.checkTx({ tx }).code);
  expect(codes()).toEqual([0, 0, 7]);
  expect(chain.balance(bob)).toBe(10_000);
  await chain.run(txs[0]);
  expect(codes()).toEqual([5, 0, 7]);
});

test("a restarted node and a restored one carry on alike, unbonding included", async () => {
  const disk = createFileDisk(tempDir());
  const snapshots = { snapshotInterval: 2, snapshotKeepRecent: 1 };
  const chain = await Chain.start({}, undefined, { disk, snapshots });
  await chain.run(chain.stake(bob, third, 500));
  await chain.run(chain.unstake(alice, second, 300));
  chain.app.finalizeBlock({ ...chain.last, height: 3, txs: [chain.send(bob, alice, 1)] });
  await chain.app.close();
  chain.app = await open("ledger", disk, snapshots);

  const [snapshot] = chain.app.listSnapshots().snapshots;
  const joiner = (await Chain.start()).app;
  await joiner.offerSnapshot({ snapshot, appHash: snapshot.hash });
  const tx = chain.send(bob, alice, 1);
  expect(joiner.checkTx({ tx })).toMatchObject({ code: 10, log: "the ledger has no state yet" });
  await joiner.applySnapshotChunk({ index: 0, chunk: chunksOf(chain.app, snapshot)[0] });
  expect(joiner.checkTx({ tx }).code).toBe(0);
  while (chain.height < 10) {
    const response = await chain.block([tx], { offenders: [third] });
    expect(joiner.finalizeBlock(chain.last)).toEqual(response);
    await joiner.commit();
  }
  expect(chain.validator(second).unbonding).toEqual([]);
});

test("InitChain gives one hash, however often it is called and the validators are ordered", async () => {
  const app = await open("ledger");
  const { appHash } = await app.initChain(genesis());
  expect(app.info({}).lastBlockHeight).toBe(0);
  await app.initChain({ ...genesis(), appStateBytes: utf8("") });
  expect((await app.initChain(genesis({}, [second, first]))).appHash).toEqual(appHash);
});

const funded = (balance, address = bob.address) => ({ address, balance });

test.each([
  [{ acounts: [] }, 'app_state: unknown key "acounts", expected an object with the keys accounts,'],
  [{ accounts: {} }, "app_state.accounts: expected a list"],
  [{ accounts: [funded(5)] }, "app_state.accounts[0].balance: expected a whole number in quotes"],
  [{ accounts: [funded("-5")] }, "app_state.accounts[0].balance: expected a whole number"],
  [{ accounts: [funded("5", "AB")] }, "app_state.accounts[0].address: expected an address of 40"],
  [{ accounts: [funded("5"), funded("6", bob.address.toLowerCase())] }, "is listed twice"],
  [{ accounts: [funded(`${2n ** 64n - 1n}`)] }, "expected at most 18446744073709551615"],
  [{ accounts: [funded(`${2n ** 60n}`)], stake_per_power: "1" }, "at most 1152921504606846975"],
  [{ validators: [{ address: bob.address, owner: bob.address }] }, "not among the genesis"],
  [{ max_validators: "1" }, "app_state.max_validators: is 1, but the genesis has 2"],
  [
    { stake_per_power: "0" },
    'app_state.stake_per_power: expected a whole number in quotes, from "1"',
  ],
  [{ slash_percent: "101" }, 'from "0" to "100"'],
])("the app_state %j is refused", async (appState, message) => {
  await expect(Chain.start(appState)).rejects.toThrow(message);
});

test("a genesis validator whose power no engine would let change is refused", async () => {
  const app = await open("ledger");
  const odd = person(9, "secp256k1");
  await expect(app.initChain(genesis({}, [first, odd]))).rejects.toThrow(
    `validators: the key of ${odd.address} is secp256k1, but pub_key_types has only ed25519`,
  );
});

test("whatever happens, funds are conserved and the engine accepts every update", async () => {
  const keys = [first, second, third, person(6), person(7, "secp256k1")];
  const anyone = fc.constantFrom(alice, alice, bob);
  const anyKey = fc.constantFrom(...keys);
  const anyTx = fc.tuple(
    fc.constantFrom("send", "stake", "stake", "unstake", "unstake"),
    anyone,
    anyKey,
    fc.constantFrom(0, 1, 100, 150, 1000, 1000, 1100, 9000),
  );
  const anyBlock = fc.record({
    txs: fc.array(anyTx, { maxLength: 4 }),
    offenders: fc.oneof(
      { weight: 6, arbitrary: fc.constant([]) },
      fc.array(anyKey, { maxLength: 3 }),
    ),
    seconds: fc.constantFrom(1, 10),
    proposer: anyKey,
  });
  const blocks = fc.array(anyBlock, { maxLength: 25, size: "max" });
  const property = fc.asyncProperty(blocks, async (blocks) => {
    const chain = await Chain.start({ max_validators: "3" });
    let supply = 22_000;
    for (const { txs, ...more } of blocks) {
      const nonces = new Map([alice, bob].map((who) => [who, chain.nonce(who)]));
      const signed = txs.map(([kind, from, to, amount]) => {
        const nonce = nonces.get(from);
        nonces.set(from, nonce + 1n);
        return chain[kind](from, to, amount, { nonce });
      });
      const isPaid =
        chain.validator(more.proposer)?.banned === false && !more.offenders.includes(more.proposer);
      const { events, txResults } = await chain.block(signed, more);
      const all = [...events, ...txResults.flatMap((result) => result.events)].map(fieldsOf);
      const total = (field) => all.reduce((sum, each) => sum + Number(each[field] ?? 0), 0);
      const after = Number(chain.get("supply"));
      const lostFees = supply - total("burned") - after;
      const isPaidNow = chain.validator(more.proposer)?.banned === false;
      expect(isPaid && isPaidNow ? [0] : [0, total("fee")]).toContain(lostFees);
      supply = after;

      const records = keys.flatMap((key) => chain.validator(key) ?? []);
      const amounts = [
        ...[alice, bob, ...keys].map(chain.balance),
        ...records.flatMap(({ stake, unbonding }) => [
          stake,
          ...unbonding.map(({ amount }) => amount),
        ]),
      ].map(Number);
      expect(amounts.reduce((sum, amount) => sum + amount)).toBe(supply);
      expect(Math.min(...amounts)).toBeGreaterThanOrEqual(0);
      expect(chain.set.validators.length).toBeLessThanOrEqual(3);
      if (records.some(({ stake }) => stake !== "0")) {
        const earned = keys.map((key) => Math.floor((chain.validator(key)?.stake ?? 0) / 100));
        expect(keys.map(chain.power)).toEqual(earned);
      }
    }
  });
  await fc.assert(property, { numRuns: 40 });
});
