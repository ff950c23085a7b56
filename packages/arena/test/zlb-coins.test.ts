import { Coins, coinsOf } from "@quorate/protocols/zlb";
import { expect, test } from "vitest";

function pay(account, coin = "coin", value = 100) {
  return { inputs: [{ coin, value }], outputs: [{ account, value }] };
}

const passOn = (payment, account) => pay(account, coinsOf(payment)[0][0]);

function ledger(deposit) {
  const coins = new Coins([["coin", { account: "payer", value: 100 }]]);
  coins.slash("liar", deposit);
  return coins;
}

function stateOf(coins) {
  const { deposit, debt, shortfall } = coins;
  return { a: coins.balanceOf("a"), b: coins.balanceOf("b"), deposit, debt, shortfall };
}

test("a coin that is paid on two branches reaches both, and a replay changes nothing", () => {
  const coins = ledger(500);
  for (const _ of [1, 2]) {
    coins.merge([pay("a")]);
    coins.merge([pay("b")]);
    coins.slash("liar", 500);
    expect(stateOf(coins)).toEqual({ a: 100, b: 100, deposit: 400, debt: 100, shortfall: 0 });
  }
});

test("a deposit of 50 is 50 short: nothing is minted, and the payment waits for more", () => {
  const coins = ledger(50);
  coins.merge([pay("a"), pay("b")]);
  expect(stateOf(coins)).toEqual({ a: 100, b: 0, deposit: 50, debt: 0, shortfall: 50 });
  coins.slash("another liar", 60);
  expect(stateOf(coins)).toEqual({ a: 100, b: 100, deposit: 10, debt: 100, shortfall: 0 });
});

test("the payments that follow from an unpaid one add nothing to the shortfall", () => {
  const coins = ledger(50);
  coins.merge([pay("a"), pay("c"), passOn(pay("c"), "b")]);
  expect(coins.shortfall).toBe(50);
});

test("a child that is merged before its parent debits the deposit, which is then restored", () => {
  const coins = ledger(500);
  coins.merge([passOn(pay("a"), "b")]);
  expect(stateOf(coins)).toEqual({ a: 0, b: 100, deposit: 400, debt: 100, shortfall: 0 });
  coins.merge([pay("a")]);
  expect(stateOf(coins)).toEqual({ a: 0, b: 100, deposit: 500, debt: 0, shortfall: 0 });
});

test("a coin that arrives repays only one of two debts", () => {
  const coins = ledger(500);
  coins.merge([passOn(pay("c"), "a"), passOn(pay("c"), "b")]);
  coins.merge([pay("c")]);
  expect(stateOf(coins)).toEqual({ a: 100, b: 100, deposit: 400, debt: 100, shortfall: 0 });
});

test("a merged payment to a punished account is confiscated", () => {
  const coins = ledger(500);
  coins.merge([pay("a"), pay("liar")]);
  expect([coins.balanceOf("liar"), coins.deposit]).toEqual([0, 500]);
});

test("a copy is not changed by its original", () => {
  const coins = ledger(500);
  const copy = coins.copy();
  coins.merge([pay("a"), pay("b")]);
  copy.merge([pay("b")]);
  expect(stateOf(copy)).toEqual({ a: 0, b: 100, deposit: 500, debt: 0, shortfall: 0 });
});

const split = (...values) => ({
  ...pay("a"),
  outputs: values.map((value) => ({ account: "a", value })),
});

test.for([
  ["a payment with change", [split(60, 40)], true],
  ["a coin that is not there", [pay("a", "other")], false],
  ["a coin at a false value", [pay("a", "coin", 900)], false],
  ["a coin twice", [pay("a"), pay("b")], false],
  ["more out than in", [split(60, 60)], false],
  ["a negative output", [split(160, -60)], false],
])("a new block may hold %s: %s", ([, payments, isAllowed]) => {
  expect(ledger(500).allows(payments)).toBe(isAllowed);
});
