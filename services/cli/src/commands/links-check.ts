import { checkLinks, explainVerdict, type Link } from "@quorate/protocols/granular";
import { UserError } from "@quorate/runtime";
import { printResult } from "../output.ts";

export interface LinksFlags {
  readonly validators: number;
  readonly faults: number;
  readonly link?: readonly Link[];
  readonly json?: boolean;
}

export function reportLinks({ validators, faults, link: links = [], json }: LinksFlags): void {
  const stray = links.find((link) => Math.max(...link) >= validators);
  if (stray) {
    const known = `they are numbered from 0 to ${validators - 1}`;
    throw new UserError(
      `--link ${stray.join("-")} names a validator that does not exist: ${known}`,
    );
  }
  const verdict = checkLinks(validators, faults, links);
  const reason = explainVerdict(validators, faults, verdict);
  if (verdict.kind === "too-large") throw new UserError(reason);
  const sufficient = verdict.kind === "sufficient";
  const cut = verdict.kind === "cut" && { faulty: verdict.faulty, cutOff: verdict.cutOff };
  printResult({ json }, { sufficient, reason, ...cut }, reason);
  if (!sufficient) process.exitCode = 1;
}
