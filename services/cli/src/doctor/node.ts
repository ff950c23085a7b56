import { equalBytes } from "@quorate/crypto";
import { hashGenesis } from "@quorate/replica";
import { messageOf } from "@quorate/runtime";
import type { Genesis } from "@quorate/types";
import { describeHalt } from "../halt/describe.ts";
import { askFork } from "../halt/fork-calls.ts";
import * as calls from "./node-calls.ts";
import { firstMembers, listMembers, quorumOf, shortfall } from "./power.ts";
import { checkClock, checkGenesisTime, watchChain } from "./progress.ts";
import type { Report } from "./report.ts";

function compareGenesis(own: Genesis, chainId: string, theirs: Genesis | undefined): void {
  if (own.chainId !== chainId) {
    const [here, there] = [own.chainId, chainId].map((id) => JSON.stringify(id));
    throw new Error(`the home has another chain id than the node: ${here}, not ${there}`);
  }
  if (theirs && !equalBytes(hashGenesis(own), hashGenesis(theirs))) {
    throw new Error("the home has another genesis than the node, under the same chain id");
  }
}

/** RPC shows no votes of an undecided height, so who is missing can only be inferred. */
async function explainStall(
  url: URL,
  { height, address }: calls.Status,
  genesis: Genesis | undefined,
  report: Report,
): Promise<void> {
  const members = height > 0 ? await calls.askValidators(url) : firstMembers(genesis);
  if (members.length === 0 || !shortfall(members, [address], genesis)) return;
  if ((await calls.askPeerCount(url)) === 0) {
    report.add(
      "problem",
      "peers",
      "the node shows no peers. Check its p2p.persistent_peers and p2p.seeds.",
    );
    // A sentry's validator is a private peer, and may well be there.
    if (members.some((member) => member.address === address)) {
      return report.add("problem", "voting-power", `${shortfall(members, [address], genesis)}`);
    }
  }
  const signers = new Set(height > 0 ? await calls.askLastSigners(url) : []);
  const absent = height > 0 ? members.filter((member) => !signers.has(member.address)) : [];
  report.add(
    "note",
    "voting-power",
    `a block needs ${quorumOf(members)} voting power, and less may be online. ` +
      (absent.length > 0 ? `Absent from the last block: ${listMembers(absent, genesis)}. ` : "") +
      "On the node's machine, `doctor --home` shows who is voting now.",
  );
}

async function reportHalt(url: URL, report: Report): Promise<void> {
  await report.attempt("fork", async () => {
    report.add("problem", "fork", describeHalt(await askFork(url)).join(" "));
  });
}

/** Checks a node through its RPC, and compares the home's genesis with it if there is one. */
export async function examineNode(
  url: URL,
  homeGenesis: Genesis | undefined,
  waitMs: number,
  report: Report,
): Promise<void> {
  const { chainId } = await calls.askStatus(url);
  report.add("ok", "process", `${url.origin} answers, on the chain ${JSON.stringify(chainId)}`);
  const genesis = await report.attempt("genesis", () => calls.askGenesis(url));
  if (homeGenesis)
    await report.attempt("genesis", () => compareGenesis(homeGenesis, chainId, genesis));
  await calls.askApplication(url).catch((error: unknown) => {
    report.add("problem", "application", `the application does not answer: ${messageOf(error)}`);
  });
  const before = await calls.askStatus(url);
  if (before.forkHeight) return reportHalt(url, report);
  if (before.height === 0 && genesis && checkGenesisTime(genesis, report)) return;

  const progress = await watchChain(() => calls.askStatus(url), waitMs);
  const status = await calls.askStatus(url);
  if (status.forkHeight) return reportHalt(url, report);
  checkClock(progress, before.isCatchingUp || status.isCatchingUp, report);
  if (progress.newBlocks > 0) {
    const doing = status.isCatchingUp ? "is catching up" : "gets new blocks";
    return report.add("ok", "blocks", `${url.origin} ${doing}, and is at height ${status.height}`);
  }
  const why = status.isCatchingUp
    ? "It may be restoring a snapshot. If not, its peers have pruned its next block, " +
      "or have another genesis or application."
    : "That is expected only of an idle chain with empty blocks off or far apart.";
  const stall = `${url.origin} has stayed at height ${status.height} for ${waitMs / 1000} s`;
  report.add("problem", "blocks", `${stall}. ${why}`);
  if (!status.isCatchingUp) await explainStall(url, status, genesis, report);
}
