// Algorithm 12 of the thesis. Payments carry no signature: their owners' consent is taken as given.
import { idOf } from "./ids.ts";

export interface Coin {
  readonly account: string;
  readonly value: number;
}

/** It states the value, since a merge may find the coin gone. */
export interface Spend {
  readonly coin: string;
  readonly value: number;
}

export interface Payment {
  readonly inputs: readonly Spend[];
  readonly outputs: readonly Coin[];
}

export function totalOf(items: Iterable<{ readonly value: number }>): number {
  return [...items].reduce((sum, { value }) => sum + value, 0);
}

export function coinsOf(payment: Payment): [name: string, coin: Coin][] {
  return payment.outputs.map((coin, at) => [`${idOf(payment)}.${at}`, coin]);
}

/** Unspent coins, and the deposit that pays for those spent twice. Their sum grows only by `slash`. */
export class Coins {
  deposit = 0;
  #unspent: Map<string, Coin>;
  /** The inputs that the deposit stood in for. */
  #debts: Spend[] = [];
  /** Merged payments that the deposit cannot cover yet. */
  #unpaid: Payment[] = [];
  #known = new Set<string>();
  #punished = new Set<string>();

  constructor(genesis: Iterable<readonly [string, Coin]>) {
    this.#unspent = new Map(genesis);
  }

  get unspent(): ReadonlyMap<string, Coin> {
    return this.#unspent;
  }

  get punished(): ReadonlySet<string> {
    return this.#punished;
  }

  get debt(): number {
    return totalOf(this.#debts);
  }

  /** What the deposit lacks to pay everyone. */
  get shortfall(): number {
    const coming = new Set(this.#unpaid.flatMap(coinsOf).map(([name]) => name));
    for (const name of this.#unspent.keys()) coming.add(name);
    const inputs = this.#unpaid.flatMap(({ inputs }) => inputs);
    return Math.max(0, totalOf(inputs.filter(({ coin }) => !coming.delete(coin))) - this.deposit);
  }

  balanceOf(account: string): number {
    return totalOf([...this.#unspent.values()].filter((coin) => coin.account === account));
  }

  copy(): Coins {
    const copy = new Coins(this.#unspent);
    copy.deposit = this.deposit;
    [copy.#debts, copy.#unpaid] = [[...this.#debts], [...this.#unpaid]];
    [copy.#known, copy.#punished] = [new Set(this.#known), new Set(this.#punished)];
    return copy;
  }

  /** Whether a new block may hold these. Only a merge draws on the deposit. */
  allows(payments: readonly Payment[]): boolean {
    const inputs = payments.flatMap((payment) => payment.inputs);
    const isSound = ({ inputs, outputs }: Payment): boolean =>
      outputs.length > 0 &&
      outputs.every(({ value }) => Number.isSafeInteger(value) && value > 0) &&
      totalOf(outputs) === totalOf(inputs);
    return (
      payments.every(isSound) &&
      new Set(inputs.map(({ coin }) => coin)).size === inputs.length &&
      inputs.every(({ coin, value }) => this.#unspent.get(coin)?.value === value)
    );
  }

  slash(account: string, stake: number): void {
    if (this.#punished.has(account)) return;
    this.#punished.add(account);
    this.deposit += stake;
    this.merge([]);
  }

  /** Lines 8 to 15. Each payment was allowed on its own branch. */
  merge(payments: readonly Payment[]): void {
    for (const payment of payments) {
      if (!this.#known.has(idOf(payment))) this.#unpaid.push(payment);
      this.#known.add(idOf(payment));
    }
    for (let before = Number.POSITIVE_INFINITY; this.#unpaid.length < before; ) {
      before = this.#unpaid.length;
      this.#unpaid = this.#unpaid.filter((payment) => !this.#pay(payment));
      this.#refund();
    }
  }

  /** Lines 17 to 23, but the deposit never goes below zero, which would mint coins. */
  #pay(payment: Payment): boolean {
    const missing = payment.inputs.filter(({ coin }) => !this.#unspent.has(coin));
    if (totalOf(missing) > this.deposit) return false;
    this.deposit -= totalOf(missing);
    this.#debts.push(...missing);
    for (const { coin } of payment.inputs) this.#unspent.delete(coin);
    for (const [name, coin] of coinsOf(payment)) {
      if (this.#punished.has(coin.account)) this.deposit += coin.value;
      else this.#unspent.set(name, coin);
    }
    return true;
  }

  /** Lines 24 to 28. */
  #refund(): void {
    const repaid = this.#debts.map(({ coin }) => this.#unspent.delete(coin));
    this.deposit += totalOf(this.#debts.filter((_, at) => repaid[at]));
    this.#debts = this.#debts.filter((_, at) => !repaid[at]);
  }
}
