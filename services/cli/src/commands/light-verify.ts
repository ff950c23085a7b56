import { toHex } from "@quorate/crypto";
import { ForkError, reportFork, verifyFromRoot, witnessWarnings } from "@quorate/light";
import { UserError } from "@quorate/runtime";
import { formatTime } from "@quorate/types";
import { print, warn } from "../output.ts";
import { toldPlainly } from "../providers.ts";
import { type ProviderFlags, providersOf, walkOptionsOf } from "./light-providers.ts";

export interface VerifyFlags extends ProviderFlags {
  readonly trustHeight: number;
  readonly trustHash: Uint8Array;
  readonly height?: number;
}

async function stopAt(fork: ForkError, flags: VerifyFlags): Promise<never> {
  const { attacks, lines } = await reportFork(fork, walkOptionsOf(flags));
  if (flags.json) print(JSON.stringify({ fork: fork.message, attacks }));
  throw new UserError([fork.message, ...lines].join("\n"));
}

export async function lightVerify(flags: VerifyFlags): Promise<void> {
  const { primary, witnesses } = providersOf(flags);
  const { block, fetched, hops, reports } = await verifyFromRoot({
    primary,
    witnesses,
    root: { height: flags.trustHeight, hash: flags.trustHash },
    height: flags.height,
    options: walkOptionsOf(flags),
    onReplaced: warn,
  }).catch((error) => (error instanceof ForkError ? stopAt(error, flags) : toldPlainly(error)));

  const agreeing = reports.filter(({ outcome }) => outcome === "agrees");
  const warnings = [
    ...witnessWarnings(primary, witnesses),
    ...reports.filter((report) => !agreeing.includes(report)).map(({ detail }) => detail),
  ];
  if (witnesses.length > 0 && agreeing.length === 0) {
    warnings.push("no witness confirmed the header, so nothing was cross-checked");
  }
  for (const warning of warnings) warn(warning);

  const { height, chainId, time } = block.header;
  const hash = toHex(block.commit.blockId.hash);
  if (flags.json) return print(JSON.stringify({ height, hash, fetched }));
  print(`Verified height ${height} of ${JSON.stringify(chainId)}`);
  print(`  hash       ${hash}`);
  print(`  time       ${formatTime(time)}`);
  print(`  fetched    ${fetched} light block${fetched === 1 ? "" : "s"}`);
  for (const { from, to, reason } of hops) print(`  hop        ${from} to ${to}: ${reason}`);
  if (agreeing.length > 0) print(`  witnesses  ${agreeing.length} of ${reports.length} agree`);
}
