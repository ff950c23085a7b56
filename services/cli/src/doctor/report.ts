import { messageOf } from "@quorate/runtime";

/** Scripts match on these names. */
export type Check =
  | "config"
  | "genesis"
  | "keys"
  | "store"
  | "disk"
  | "process"
  | "application"
  | "signer"
  | "signing-record"
  | "peers"
  | "voting-power"
  | "clock"
  | "fork"
  | "blocks";

export interface Finding {
  readonly check: Check;
  readonly level: "ok" | "note" | "problem";
  readonly message: string;
}

export class Report {
  readonly findings: Finding[] = [];

  add(level: Finding["level"], check: Check, message: string): void {
    this.findings.push({ check, level, message });
  }

  /** A failure becomes a problem, so that one broken file does not hide the next. */
  async attempt<Value>(
    check: Check,
    step: () => Promise<Value> | Value,
  ): Promise<Value | undefined> {
    try {
      return await step();
    } catch (error) {
      this.add("problem", check, messageOf(error));
      return undefined;
    }
  }

  get problemCount(): number {
    return this.findings.filter(({ level }) => level === "problem").length;
  }

  get text(): string {
    const lines = this.findings.map(({ check, level, message }) => {
      return `${level.padEnd(7)}  ${check}: ${message.replaceAll("\n", " ")}`;
    });
    const count = this.problemCount;
    return [...lines, `\nFound ${count || "no"} problem${count === 1 ? "" : "s"}.`].join("\n");
  }
}
