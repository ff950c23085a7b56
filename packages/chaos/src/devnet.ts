import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadConfig, renderConfig } from "@quorate/runtime";
import { freePorts } from "@quorate/testkit";
import { z } from "zod";
import { Command } from "./command.ts";

export const LAYOUTS = ["embedded", "split"] as const;
export type Layout = (typeof LAYOUTS)[number];

/** Enough for four split sites. */
const PORTS = 46;

/** A dead proposer then costs less time, and more kills land in later rounds. */
const BRISK_TIMEOUTS = { timeoutProposeMs: 500, timeoutPrevoteMs: 200, timeoutPrecommitMs: 200 };

const memberSchema = z.object({
  site: z.int().nullable(),
  name: z.string(),
  role: z.string(),
  pid: z.int().min(2),
  home: z.string(),
  log: z.string(),
  metrics: z.string().optional(),
});
const summarySchema = z.object({
  chainId: z.string(),
  gateways: z.array(z.string()),
  processes: z.array(memberSchema),
});

export type Member = z.infer<typeof memberSchema>;
export type Summary = z.infer<typeof summarySchema>;

export function withRole({ processes }: Summary, role: "validator" | "sentry"): Member[] {
  return processes.filter((member) => member.role === role);
}

/** Each validator takes them up at its first restart. */
export function shortenTimeouts(summary: Summary): void {
  for (const { home } of withRole(summary, "validator")) {
    const config = loadConfig(home);
    const consensus = { ...config.consensus, ...BRISK_TIMEOUTS };
    writeFileSync(join(home, "config/config.toml"), renderConfig({ ...config, consensus }, home));
  }
}

export class Devnet {
  private constructor(
    readonly command: Command,
    readonly home: string,
    readonly log: string,
  ) {}

  static async start(bin: string, layout: Layout, folder: string): Promise<Devnet> {
    const [basePort] = await freePorts(PORTS);
    const [home, log] = [join(folder, "devnet"), join(folder, "devnet.log")];
    const args = ["devnet", "--json", "--home", home, "--base-port", String(basePort)];
    if (layout === "split") args.push("--split");
    return new Devnet(new Command(bin, args, log), home, log);
  }

  /** Throws until the devnet is up. A dead process is listed until its restart. */
  summary(): Summary {
    return summarySchema.parse(JSON.parse(readFileSync(join(this.home, "devnet.json"), "utf8")));
  }

  /** Signals those that are still the devnet's children, as an ended one's id may be reused. */
  kill<Victim extends Member>(members: readonly Victim[]): Victim[] {
    const table = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" });
    const children = table
      .split("\n")
      .map((line) => line.trim().split(/\s+/))
      .filter(([, parent, state]) => Number(parent) === this.command.pid && state?.[0] !== "Z")
      .map(([pid]) => Number(pid));
    const victims = members.filter(({ pid }) => children.includes(pid));
    for (const { pid } of victims) process.kill(pid, "SIGKILL");
    return victims;
  }
}
