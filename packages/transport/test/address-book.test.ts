import { expect, test } from "vitest";
import { AddressBook } from "../src/discovery/book.ts";
import { draw, isProven } from "../src/discovery/entry.ts";
import { dialable, subnetOf } from "../src/discovery/hosts.ts";
import { MAX_ENTRIES, MAX_PER_SPONSOR, MAX_PER_SUBNET } from "../src/discovery/shelf.ts";

// No network runs in this file, so none of its addresses is ever dialled.

const DAY_MS = 86_400_000;
const idOf = (n) => n.toString(16).padStart(40, "0");
const at = (n, host, port = 26_656) => ({ id: idOf(n), host, port });
/** A public host, in a subnet of its own for each `n` below 10,000. */
const spread = (n) => `${20 + (n >> 8)}.${n & 255}.0.1`;
const range = (length, from = 0) => Array.from({ length }, (_, index) => from + index);
const newBook = (rules = {}) =>
  new AddressBook({ strict: true, excludes: () => false, changed() {}, ...rules });

test.each([
  // hosts, allowed when strict, allowed otherwise
  ["8.8.8.8 172.32.0.1 2606:4700::1 ::ffff:8.8.8.8", true, true],
  ["127.0.0.1 127.9.9.9 ::1 ::ffff:127.0.0.1 ::ffff:7f00:1 0:0:0:0:0:0:0:1", false, true],
  ["10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 100.64.0.1 fd12::1", false, true],
  ["169.254.169.254 169.254.170.2 ::ffff:a9fe:a9fe fe80::1 fe80::1%eth0", false, false],
  ["168.63.129.16 100.100.100.200 fd00:ec2::254 FD00:EC2:0::254 192.0.0.192", false, false],
  ["fd00:ec2::23 fd20:ce::254 fd00:c1::a9fe:a9fe fd00:a9fe:a9fe::1 fd00:42::42", false, false],
  ["0.0.0.0 0.1.2.3 :: 224.0.0.1 255.255.255.255 240.0.0.1 ff02::1 192.0.2.1", false, false],
  ["64:ff9b::a9fe:a9fe 2002:7f00:1:: 2001::1 ::7f00:1 fec0::1 2001:db8::1", false, false],
  ["localhost example.com 0x7f.1 2130706433 127.1 010.0.0.1 [::1] 8.8.8.8. ", false, false],
])("may a peer name %s", (hosts, strictly, otherwise) => {
  for (const host of hosts.split(" ")) {
    const allowed = [true, false].map((strict) => dialable(at(1, host), strict) !== undefined);
    expect([host, ...allowed]).toEqual([host, strictly, otherwise]);
    const book = newBook();
    book.hear(at(1, host), "9.9.9.9");
    book.prove(at(2, host), 1);
    expect([host, book.entries().length]).toEqual([host, strictly ? 2 : 0]);
  }
});

test("an address needs an id and a port, and has one spelling", () => {
  for (const change of [{ port: 0 }, { port: 65_536 }, { id: "abc" }, { id: "A".repeat(40) }]) {
    expect(dialable({ ...at(1, "8.8.8.8"), ...change }, false)).toBeUndefined();
  }
  expect(dialable(at(1, "::FFFF:808:808"), true)).toEqual(at(1, "8.8.8.8"));
  expect(["8.8.4.4", "::ffff:8.8.0.1", "2606:4700:1::1", "10.0.0.7"].map(subnetOf)).toEqual([
    "8.8.0.0/16",
    "8.8.0.0/16",
    "2606:4700::/32",
    "10.0.0.7",
  ]);
});

test.each([
  ["IPv4", (n) => `6.6.${n & 255}.1`],
  ["IPv6", (n) => `2606:4700:${n}::1`],
  ["6to4", (n) => `2002:606:606::${n}`],
])("the peers of one %s subnet fill only their share, however much they name", (_, flooder) => {
  const book = newBook();
  for (const n of range(50)) book.hear(at(n, spread(n)), "9.9.9.9");
  for (const n of range(1000, 50)) book.hear(at(n, spread(n)), flooder(n));
  const honest = book.entries().filter(({ source }) => source === "9.9.0.0/16");
  expect([honest.length, book.entries().length]).toEqual([50, 50 + MAX_PER_SPONSOR]);
});

test("the nodes of one subnet fill only its share, and lies about it keep no truth out", () => {
  const book = newBook();
  for (const n of range(200)) book.prove(at(n, `6.6.${n}.1`), 1);
  expect(book.entries()).toHaveLength(MAX_PER_SUBNET);
  for (const n of range(100, 200)) book.hear(at(n, "7.7.7.7", n), "6.6.6.6");
  book.hear(at(999, "7.7.0.1"), "9.9.9.9");
  for (const n of range(100, 300)) book.hear(at(n, "7.7.7.7", n), "6.6.6.6");
  expect(book.entries()).toHaveLength(2 * MAX_PER_SUBNET);
  expect(book.entries()).toContainEqual(expect.objectContaining(at(999, "7.7.0.1")));
});

test("the book is bounded, and hearsay from many subnets displaces nothing proven", () => {
  const book = newBook();
  for (const n of range(MAX_ENTRIES + 100)) book.prove(at(n, spread(n)), 1);
  const proven = book.entries();
  for (const n of range(MAX_ENTRIES + 300, 2000)) book.hear(at(n, spread(n)), spread(n % 50));
  expect(book.entries()).toHaveLength(2 * MAX_ENTRIES);
  expect(book.entries().filter(isProven)).toEqual(proven);
  expect(book.share(idOf(0))).toHaveLength(100);
});

test("a full book takes a new subnet's word at the cost of the subnet that named the most", () => {
  const book = newBook();
  for (const n of range(MAX_ENTRIES)) book.hear(at(n, spread(n)), n < 100 ? "6.6.6.6" : spread(n));
  for (const n of range(100, 2000)) book.hear(at(n, spread(n)), "9.9.9.9");
  const from = (subnet) => book.entries().filter(({ source }) => source === subnet).length;
  expect([from("6.6.0.0/16"), from("9.9.0.0/16"), book.entries().length]).toEqual([50, 50, 1024]);
});

test("a false address neither hides nor replaces a node's true one", () => {
  const book = newBook();
  book.hear(at(1, "6.6.6.6"), "6.6.6.6");
  book.hear(at(1, "8.8.8.8"), "9.9.9.9");
  book.prove(at(1, "8.8.8.8"), 1);
  expect(book.entries()).toMatchObject([at(1, "8.8.8.8")]);
  book.hear(at(1, "6.6.6.6"), "6.6.6.6");
  expect(book.share(idOf(2))).toEqual([at(1, "8.8.8.8")]);
});

test("only addresses that answered their last dial are shared, and never the asker's", () => {
  const book = newBook();
  for (const n of [1, 2, 3]) book.prove(at(n, spread(n)), 1);
  book.hear(at(4, spread(4)), "9.9.9.9");
  book.fail(book.entries()[2], 2, false);
  expect(book.share(idOf(1))).toEqual([at(2, spread(2))]);
});

test("hearsay goes after three failures, a proven address after weeks, neither in an outage", () => {
  const book = newBook();
  book.hear(at(1, spread(1)), "9.9.9.9");
  book.prove(at(2, spread(2)), DAY_MS);
  const idsAfterFailures = (times, nowMs, isCutOff) => {
    for (const _ of range(times))
      for (const each of book.entries()) book.fail(each, nowMs, isCutOff);
    return book.entries().map(({ id }) => Number(id));
  };
  expect(idsAfterFailures(2, DAY_MS, false)).toEqual([1, 2]);
  expect(idsAfterFailures(50, 100 * DAY_MS, true)).toEqual([1, 2]);
  expect(idsAfterFailures(1, 14 * DAY_MS, false)).toEqual([2]);
  book.credit(idOf(2), 60, 30 * DAY_MS);
  expect(idsAfterFailures(1, 31 * DAY_MS, false)).toEqual([2]);
  expect(idsAfterFailures(1, 45 * DAY_MS, false)).toEqual([]);
});

test("draws favour long service and new subnets, and a flood of hearsay counts once", () => {
  const book = newBook();
  for (const n of [1, 2, 3]) book.prove(at(n, spread(n)), 1);
  book.credit(idOf(1), 86_400);
  for (const n of range(100, 4)) book.hear(at(n, spread(n)), "6.6.6.6");
  const draws = range(4000).map(() => draw(book.entries(), 1, [subnetOf(spread(3))])[0]);
  const share = (wanted) => draws.filter(wanted).length / draws.length;
  const shares = [1, 2, 3].map((n) => share(({ id }) => id === idOf(n)));
  // The margin is over seven standard deviations.
  const expected = [16, 4, 0.25, 1].map((weight) => expect.closeTo(weight / 21.25, 1));
  expect([...shares, share((entry) => !isProven(entry))]).toEqual(expected);
});

test.each([
  ["it is a seed", (book, entry) => book.forget(entry.id)],
  ["its subnet is full", (book, entry) => book.prove(entry, 1)],
  ["it never answers", (book, entry) => range(3).map(() => book.fail(entry, 1, false))],
  ["its node is elsewhere", (book) => book.prove(at(99, "8.8.8.8"), 1)],
])("an address that is dropped since %s gets no earlier dial by being named again", (_, drop) => {
  const book = newBook();
  for (const n of range(MAX_PER_SUBNET)) book.prove(at(n, `6.6.${n}.1`), 1);
  const pace = { tries: 3, triedMs: 7 };
  const entry = Object.assign(book.hear(at(99, "6.6.6.6"), "9.9.9.9"), pace);
  drop(book, entry);
  expect(book.entries()).not.toContain(entry);
  expect(book.hear(at(99, "6.6.6.6"), "9.9.9.9")).toMatchObject(pace);
});
