import type { Clock } from "@quorate/runtime";
import ipaddr from "ipaddr.js";
import { HttpRefusal } from "./errors.ts";

/** Clients are remembered in two generations of this many: about 10 MiB in all. */
const GENERATION_SIZE = 50_000;

/** Undefined for loopback. One IPv6 host usually holds a whole /64. */
function clientAt(address: string | undefined): string | undefined {
  if (address === "127.0.0.1") return undefined;
  // A socket that has closed no longer knows its peer.
  if (address === undefined || !ipaddr.isValid(address)) return "unknown";
  const ip = ipaddr.process(address);
  if (ip.range() === "loopback") return undefined;
  return ip.toByteArray().slice(0, 8).join(".");
}

/** Holds each client to a rate of calls, over all its connections, with a burst of one second. */
export class CallRates {
  /** When each client's calls so far would have ended, had they come at the permitted rate. */
  private paidUntilMs = new Map<string, number>();
  private older = new Map<string, number>();
  private readonly refusal: HttpRefusal;

  /** A rate of zero is no limit. */
  constructor(
    private readonly perSecond: number,
    private readonly clock: Clock,
  ) {
    const limit = `the limit is ${perSecond} a second (max_calls_per_second)`;
    this.refusal = new HttpRefusal(429, `too many calls: ${limit}; try again later`, "internal");
  }

  /** Charges for one call, or refuses it. */
  admit(address: string | undefined): HttpRefusal | undefined {
    const client = this.perSecond > 0 ? clientAt(address) : undefined;
    if (client === undefined) return undefined;
    if (Math.round(this.owedCalls(client)) >= this.perSecond) return this.refusal;
    this.add(client, 1);
    return undefined;
  }

  /** For the rest of an admitted batch, which runs whole. Later calls wait until it is paid for. */
  charge(address: string | undefined, calls: number): void {
    const client = this.perSecond > 0 ? clientAt(address) : undefined;
    if (client !== undefined) this.add(client, calls);
  }

  private owedCalls(client: string): number {
    const untilMs = this.paidUntilMs.get(client) ?? this.older.get(client) ?? 0;
    return (Math.max(0, untilMs - this.clock.elapsedMs()) * this.perSecond) / 1000;
  }

  private add(client: string, calls: number): void {
    const owedMs = ((this.owedCalls(client) + calls) * 1000) / this.perSecond;
    this.paidUntilMs.set(client, this.clock.elapsedMs() + owedMs);
    if (this.paidUntilMs.size < GENERATION_SIZE) return;
    this.older = this.paidUntilMs;
    this.paidUntilMs = new Map();
  }
}
