// A stopped validator's home on a branch of a scripted fork, and the certificate that ends it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { makePlan, renderCertificate, signPlan } from "@quorate/forks/recovery";
import { partedChains, tempDir } from "@quorate/testkit";
import { quorate } from "./command.ts";
import { homeOf } from "./forked-sites.ts";

export const apply = (file, home, ...flags) =>
  quorate("recover", "apply", file, "--home", home, ...flags);

export function certificateOf({ facts, survivors }) {
  const [plan, file] = [makePlan(facts), join(tempDir(), "certificate.json")];
  const signatures = survivors.map((key) => signPlan(plan, key));
  writeFileSync(file, renderCertificate({ plan, signatures }));
  return file;
}

export async function recoveringHome(options) {
  const forked = partedChains(options);
  const home = await homeOf(forked.chains[0], forked.survivors[0]);
  return { ...forked, home, certificate: certificateOf(forked) };
}
