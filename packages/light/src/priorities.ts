import { equalBytes } from "@quorate/crypto";
import { LightClientError } from "./errors.ts";
import type { LightBlock } from "./light-block.ts";
import { askAll, report, requireAgreement, type Witnesses } from "./witnesses.ts";

/** No hash covers proposer priorities, so agreement is all that speaks for them. */
export async function comparePriorities(
  { header: { height }, validators: ours }: LightBlock,
  witnesses: Witnesses,
  signal?: AbortSignal,
): Promise<void> {
  const answers = await askAll(
    witnesses,
    { signal },
    (witness, limited) => witness.validators(height, limited),
    (theirs) => equalBytes(theirs.hash, ours.hash),
  );
  const what = `the proposer priorities at height ${height}`;
  const reports = answers.map(({ witness, ...answer }) => {
    if ("error" in answer) return report(witness, "unavailable", answer.error.message);
    const { hash, validators } = answer.value;
    if (!equalBytes(hash, ours.hash)) return report(witness, "faulty", "it has other validators");
    if (validators.some(({ priority }, index) => priority !== ours.validators[index]?.priority)) {
      throw new LightClientError(`the primary and witness ${witness.name} differ on ${what}`);
    }
    return report(witness, "agrees");
  });
  requireAgreement(reports, what);
}
