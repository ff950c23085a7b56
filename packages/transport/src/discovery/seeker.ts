import { randomInt } from "node:crypto";
import { type Cancel, formatHostPort, type P2pConfig, type PeerAddress } from "@quorate/runtime";
import type { Outcome, Purpose } from "../p2p/dialler.ts";
import type { LocalNode } from "../p2p/hello.ts";
import type { AddressBook } from "./book.ts";
import { wallMs } from "./book-file.ts";
import { Calls } from "./calls.ts";
import { draw, type Entry, isProven } from "./entry.ts";
import { subnetOf } from "./hosts.ts";

const LOOK_EVERY_MS = 250;
/** Pauses start short, so that nodes that start together find each other at once. */
const FIRST_PAUSE_MS = 100;
const PAUSE_GROWTH = 1.5;
const LONGEST_PAUSE_MS = 60_000;
const LONGEST_PAUSE_CUT_OFF_MS = 3000;
/** The book gets this long to do without the seeds. */
const BOOK_FIRST_MS = 500;
/** A node with enough peers still checks one address this often, so that its book stays fresh. */
const CHECKS_APART_MS = 30_000;

function pauseMs(tries: number, isCutOff: boolean): number {
  const longestMs = isCutOff ? LONGEST_PAUSE_CUT_OFF_MS : LONGEST_PAUSE_MS;
  return Math.min(FIRST_PAUSE_MS * PAUSE_GROWTH ** tries, longestMs);
}

/** Decides whom to dial and whom to ask, for as long as the node is short of outbound peers. */
export class Seeker {
  private readonly calls: Calls;
  private readonly seeds: readonly PeerAddress[];
  private readonly seedProblems = new Map<string, string | undefined>();
  private nextSeed = randomInt(2 ** 16);
  private asks = 0;
  private askedMs = -Infinity;
  private cancelLook: Cancel | undefined;
  private isWoken = false;
  private isCutOff = false;
  private checkedMs: number;

  constructor(
    private readonly p2p: P2pConfig,
    private readonly node: LocalNode,
    private readonly book: AddressBook,
    private readonly askAnyPeer: () => void,
    private readonly signal: AbortSignal,
  ) {
    this.calls = new Calls(node, signal);
    this.checkedMs = node.clock.elapsedMs();
    const { roster } = node;
    this.seeds = p2p.seeds.filter(({ id }) => id !== roster.self.id && !roster.isPersistent(id));
  }

  start(): void {
    if (this.book.entries().length > 0) this.askedMs = this.node.clock.elapsedMs() + BOOK_FIRST_MS;
    this.look();
  }

  /** Something has changed that may be worth a dial. */
  wake(): void {
    if (this.isWoken || !this.cancelLook || this.signal.aborted) return;
    this.isWoken = true;
    this.cancelLook();
    this.cancelLook = this.node.clock.after(0, () => this.look());
  }

  /** Proves an address without making a link. */
  visit(address: PeerAddress): void {
    if (this.calls.has(address.id) || !this.calls.hasRoom("visit")) return;
    this.calls.start(address, "visit", () => {});
  }

  /** Once the signal is aborted. */
  async stopped(): Promise<void> {
    this.cancelLook?.();
    await this.calls.allEnded();
  }

  private look(): void {
    const { roster, clock } = this.node;
    if (this.signal.aborted) return;
    this.isWoken = false;
    this.cancelLook = clock.after(LOOK_EVERY_MS, () => this.look());
    this.noteConnection();
    const due = this.dueEntries();
    const isLinked = ({ id }: Entry): boolean => roster.linkTo(id) !== undefined;
    const free = due.filter((entry) => !isLinked(entry));
    const isUnconditional = ({ id }: Entry): boolean => this.p2p.unconditionalPeerIds.includes(id);
    this.call(free.filter(isUnconditional), "link", Infinity);
    const wanted = this.p2p.maxNumOutboundPeers - roster.strangers("outbound").length;
    if (this.p2p.seedMode || wanted > 0) this.askAround();
    if (this.p2p.seedMode) {
      this.call(free, "visit", Infinity);
    } else if (wanted > 0) {
      this.call(free, "link", wanted - this.calls.promising());
    } else if (
      this.p2p.maxNumOutboundPeers > 0 &&
      clock.elapsedMs() > this.checkedMs + CHECKS_APART_MS
    ) {
      this.checkedMs = clock.elapsedMs();
      this.call(free, "visit", 1);
    }
    // A peer that dialled in is passed on only once it has been found where it says it is.
    const unproven = due.filter((entry) => !isProven(entry) || entry.failures > 0);
    this.call(unproven.filter(isLinked), "visit", Infinity);
  }

  /** What failed while the node was cut off deserves another try soon after. */
  private noteConnection(): void {
    const wasCutOff = this.isCutOff;
    this.isCutOff = !this.p2p.seedMode && this.node.roster.isCutOff;
    if (!wasCutOff || this.isCutOff) return;
    this.asks = Math.min(this.asks, 3);
    for (const entry of this.book.entries()) entry.tries = Math.min(entry.tries, 1);
  }

  /** A persistent peer is dialled only where the operator said, never where anyone claims it is. */
  private dueEntries(): Entry[] {
    const { roster, clock } = this.node;
    const { seedMode } = this.p2p;
    const nowMs = clock.elapsedMs();
    return this.book.entries().filter((entry) => {
      const isSettled = seedMode && isProven(entry) && entry.failures === 0;
      const rest = isSettled && !roster.isNamed(entry.id);
      // Three steps for each try, since there are many addresses and each may be dead.
      const waitMs = rest ? LONGEST_PAUSE_MS : pauseMs(3 * entry.tries, this.isCutOff);
      return nowMs >= entry.triedMs + waitMs && !roster.isPersistent(entry.id);
    });
  }

  private call(entries: readonly Entry[], purpose: Purpose, count: number): void {
    const { roster, clock } = this.node;
    if (entries.length === 0 || count <= 0 || !this.calls.hasRoom(purpose)) return;
    const taken = roster.strangers("outbound").map(({ remoteHost }) => subnetOf(remoteHost));
    const idle = entries.filter(({ id }) => !this.calls.has(id));
    for (const entry of draw(idle, count, taken)) {
      if (!this.calls.hasRoom(purpose)) return;
      if (this.calls.has(entry.id)) continue;
      entry.tries++;
      entry.triedMs = clock.elapsedMs();
      this.calls.start(entry, purpose, ({ problem }) => {
        if (problem !== undefined) {
          entry.triedMs = clock.elapsedMs();
          this.book.fail(entry, wallMs(clock), this.isCutOff);
        }
        this.wake();
      });
    }
  }

  private askAround(): void {
    const { roster, clock } = this.node;
    const isLost = this.isCutOff || (this.p2p.seedMode && this.book.entries().length === 0);
    if (clock.elapsedMs() < this.askedMs + pauseMs(this.asks, isLost)) return;
    this.asks++;
    this.askedMs = clock.elapsedMs();
    this.askAnyPeer();
    const seeds = this.seeds.filter(({ id }) => !this.calls.has(id) && !roster.linkTo(id));
    const seed = seeds[this.nextSeed++ % seeds.length];
    if (!seed || roster.isBanned(seed.id)) return;
    // Whether it gives a link, or only addresses, is the seed's choice.
    const purpose = this.p2p.seedMode ? "visit" : "link";
    this.calls.start(seed, purpose, (outcome) => this.seedAnswered(seed, outcome));
  }

  private seedAnswered(seed: PeerAddress, { problem }: Outcome): void {
    if (problem !== undefined && problem !== this.seedProblems.get(seed.id)) {
      const fields = { peer: seed.id, address: formatHostPort(seed), reason: problem };
      this.node.logger.warn(fields, "could not reach a seed; retrying");
    }
    this.seedProblems.set(seed.id, problem);
    this.wake();
  }
}
