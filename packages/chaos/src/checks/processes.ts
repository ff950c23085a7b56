import type { Kill } from "../history.ts";

/** Every restart that the devnet announced answers one of the run's signals, and the reverse. */
export function* strayExits(devnetLog: string, kills: readonly Kill[]): Generator<string> {
  const balance = new Map<string, number>();
  const add = (name: string, count: number): unknown =>
    balance.set(name, (balance.get(name) ?? 0) + count);
  for (const { name } of kills.flatMap(({ victims }) => victims)) add(name, -1);
  for (const [, name = "", why] of devnetLog.matchAll(/^Restarting (\S+): (.*)$/gm)) {
    if (why === "it got SIGKILL") add(name, 1);
    else yield `${name} ended by itself: ${why}`;
  }
  for (const [name, extra] of balance) {
    if (extra > 0) yield `${name} got ${extra} SIGKILL that the run did not send`;
    if (extra < 0) yield `${name} was not restarted after ${-extra} of its kills`;
  }
}

const CALM_RECORD = /^\{"level":"(debug|info|warn)"/;
const CALM_NATS_LINE = /^\[\d+\] \S+ \S+ \[(INF|WRN)\]/;

/** Anything but a calm log record counts, since a crash prints plain text. */
export function loggedErrors(name: string, log: string): string[] {
  return log
    .split("\n")
    .filter((line) => line !== "" && !CALM_RECORD.test(line) && !CALM_NATS_LINE.test(line))
    .map((line) => `${name} logged: ${line}`);
}
