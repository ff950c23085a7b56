import { toHex } from "@quorate/crypto";
import { LightClientError, RpcProvider, verifyFromRoot, witnessWarnings } from "@quorate/light";
import { messageOf, UserError } from "@quorate/runtime";
import { formatTime } from "@quorate/types";
import { type TrustFlags, trustOptionsOf } from "./light-flags.ts";

export interface VerifyFlags extends TrustFlags {
  readonly primary: string;
  readonly witness?: readonly string[];
  readonly trustHeight: number;
  readonly trustHash: Uint8Array;
  readonly height?: number;
}

function providerOf(flag: string, url: string): RpcProvider {
  try {
    return new RpcProvider(url);
  } catch (error) {
    throw new UserError(`${flag}: ${messageOf(error)}`);
  }
}

export async function lightVerify(flags: VerifyFlags): Promise<void> {
  const primary = providerOf("--primary", flags.primary);
  const witnesses = (flags.witness ?? []).map((url) => providerOf("--witness", url));
  const { block, fetched, reports } = await verifyFromRoot({
    primary,
    witnesses,
    root: { height: flags.trustHeight, hash: flags.trustHash },
    height: flags.height,
    options: trustOptionsOf(flags),
  }).catch((error) => {
    throw error instanceof LightClientError ? new UserError(error.message) : error;
  });

  const agreeing = reports.filter(({ outcome }) => outcome === "agrees");
  const warnings = [
    ...witnessWarnings(primary, witnesses),
    ...reports.filter((report) => !agreeing.includes(report)).map(({ detail }) => detail),
  ];
  if (witnesses.length > 0 && agreeing.length === 0) {
    warnings.push("no witness confirmed the header, so nothing was cross-checked");
  }
  for (const warning of warnings) console.error(`warning: ${warning}`);

  const { height, chainId, time } = block.header;
  const hash = toHex(block.commit.blockId.hash);
  if (flags.json) return console.log(JSON.stringify({ height, hash, fetched }));
  console.log(`Verified height ${height} of ${JSON.stringify(chainId)}`);
  console.log(`  hash       ${hash}`);
  console.log(`  time       ${formatTime(time)}`);
  console.log(`  fetched    ${fetched} light block${fetched === 1 ? "" : "s"}`);
  if (agreeing.length > 0)
    console.log(`  witnesses  ${agreeing.length} of ${reports.length} agree`);
}
