import { joinKeys, toHex } from "@quorate/crypto";
import { print } from "../output.ts";
import { providerOf, toldPlainly } from "../providers.ts";
import { readVerifiedCertificate } from "./files.ts";
import { NewChain } from "./new-chain.ts";
import { Offering, type Outcome } from "./offering.ts";
import { readTransactions, transactionsBeside } from "./transactions-file.ts";

export interface OfferFlags {
  readonly gateway: string;
  readonly transactions?: string;
  readonly timeout: number;
  readonly json?: boolean;
}

function describe(outcome: Outcome): string {
  if (outcome.status === "committed") {
    return `committed at height ${outcome.height}, code ${outcome.code}`;
  }
  if (outcome.status !== "refused") return outcome.status;
  return `refused: ${outcome.reason.replace(/\s+/g, " ")}`;
}

function report(outcomes: ReadonlyMap<string, Outcome>, { json }: OfferFlags): void {
  const counts = { committed: 0, refused: 0, pending: 0, unsent: 0 };
  for (const [key, outcome] of outcomes) {
    const hash = toHex(joinKeys([key]));
    counts[outcome.status]++;
    print(json ? JSON.stringify({ hash, ...outcome }) : `${hash}  ${describe(outcome)}`);
  }
  const open = counts.pending + counts.unsent;
  const rest = open > 0 ? `, and ${open} are not settled; it is safe to run this again` : "";
  if (!json) print(`${counts.committed} committed, ${counts.refused} refused${rest}.`);
}

export async function offer(certificateFile: string, flags: OfferFlags): Promise<void> {
  const { plan } = readVerifiedCertificate(certificateFile);
  const file = flags.transactions ?? transactionsBeside(certificateFile, plan.transactions);
  const chain = new NewChain(providerOf("--gateway", flags.gateway), plan);
  const offering = new Offering(chain, () => readTransactions(file, plan), flags.timeout * 1000);
  await offering.prepare().catch(toldPlainly);
  try {
    await offering.run().catch(toldPlainly);
  } finally {
    report(offering.outcomes, flags);
  }
}
