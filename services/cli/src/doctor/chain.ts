import { toHex } from "@quorate/crypto";
import type { ChainStore } from "@quorate/replica";
import type { ConsensusConfig, P2pConfig } from "@quorate/runtime";
import type { Genesis } from "@quorate/types";
import { describeHalt } from "../halt/describe.ts";
import type { Home } from "../operate/home.ts";
import { hasRemoteSigner, type Signing } from "./files.ts";
import { checkPeers, collectVotes, countLinks, type Survey } from "./peers.ts";
import { firstMembers, type Member, membersOf, shortfall, shortfallInRound } from "./power.ts";
import { checkClock, checkGenesisTime, type Tip, watchChain } from "./progress.ts";
import type { Report } from "./report.ts";
import { discovers, isOnlySeed } from "./sources.ts";

export interface Patient {
  readonly home: Home;
  /** Undefined if the node is stopped. */
  readonly holder: string | undefined;
  readonly genesis: Genesis;
  readonly chain: ChainStore | undefined;
  readonly signing: Signing | undefined;
  readonly waitMs: number;
}

/** Where a node that gets no blocks stands. */
interface Standstill extends Survey {
  /** The height to decide. */
  readonly height: number;
  readonly members: readonly Member[];
  readonly links: number | undefined;
}

function mayIdle(config: ConsensusConfig, waitMs: number): boolean {
  const pauseMs = Math.max(config.createEmptyBlocksIntervalMs, config.timeoutCommitMs ?? 0);
  return !config.createEmptyBlocks || pauseMs >= waitMs;
}

function whyIsolated(p2p: P2pConfig, { tried, seedAnswers }: Survey): string {
  if (seedAnswers) {
    const advice = p2p.addrBookStrict
      ? "On a private network, set p2p.addr_book_strict = false here and on the seeds."
      : "Check that the other nodes list the same seeds, and can be dialled.";
    return `its seeds answer, but have named no node that it can link to. ${advice}`;
  }
  if (tried.some((kind) => kind !== "persistent peers")) {
    return `it can reach none of its ${tried.join(" or ")}`;
  }
  if (tried.length > 0) return "p2p.persistent_peers has none that can be reached";
  return discovers(p2p)
    ? "p2p.persistent_peers and p2p.seeds are empty"
    : "p2p.persistent_peers is empty";
}

/** True if the node needs peers and has none. */
function checkIsolation(patient: Patient, still: Standstill, report: Report): boolean {
  const { home, holder, genesis, signing } = patient;
  const { members, positions, tried, seedAnswers, links } = still;
  if (positions.length > 0 || links) return false;
  // Whom a seed would name shows only once the node runs.
  if (seedAnswers && !holder) return false;
  // A remote signer's key is not known here, but the only validator is most likely its own.
  if (hasRemoteSigner(home) && members.length === 1) return false;
  const missing = shortfall(members, signing?.address ? [toHex(signing.address)] : [], genesis);
  if (!missing || members.length === 0) return false;
  const { p2p } = home.config;
  const why = whyIsolated(p2p, still);
  if (tried.length === 0 && p2p.laddr && links === undefined) {
    report.add("note", "peers", `${why}, so peers must dial this node`);
    return false;
  }
  report.add("problem", "peers", `the node has no peers: ${why}`);
  if (holder && signing?.address) report.add("problem", "voting-power", missing);
  return true;
}

async function explainStall(patient: Patient, still: Standstill, report: Report): Promise<void> {
  const { home, genesis, waitMs } = patient;
  const { height, members, positions, links } = still;
  const stall = `height ${height} has not been decided in ${waitMs / 1000} s`;
  if (positions.some((peer) => peer.height > height + 1)) {
    const why =
      "it is starting or restoring a snapshot, its peers have pruned the block, " +
      "or it has another genesis or application. Its log says which.";
    return report.add("problem", "blocks", `${stall} here, though peers are past it: ${why}`);
  }
  // Asking for votes claims a height, which is not for strangers to hear.
  const { persistentPeers } = home.config.p2p;
  const addresses = positions
    .map(({ peer }) => peer)
    .filter((peer) => persistentPeers.includes(peer));
  const position = { chainId: genesis.chainId, height };
  const votes = await collectVotes(home, position, addresses, Boolean(links));
  if (!votes?.length && mayIdle(home.config.consensus, waitMs)) {
    return report.add("note", "blocks", `${stall}, as the config allows when the chain is idle`);
  }
  report.add("problem", "blocks", stall);
  const missing = votes && shortfallInRound(members, votes, genesis);
  if (missing) report.add("problem", "voting-power", missing);
}

function checkSigning(
  { signing }: Patient,
  { height, members }: Pick<Standstill, "height" | "members">,
  isMoving: boolean,
  report: Report,
): void {
  if (signing && signing.height > height) {
    report.add(
      isMoving ? "note" : "problem",
      "signing-record",
      `the signing record is at height ${signing.height}, ahead of the chain, which is deciding ` +
        `${height}. The validator signs nothing until peers have brought it there. Do not lower ` +
        "the record unless it is of another chain.",
    );
  }
  const own = signing?.address && toHex(signing.address);
  if (own && members.length > 0 && !members.some(({ address }) => address === own)) {
    report.add("note", "keys", `the key ${own} is no validator's, so this node only follows`);
  }
}

/** True if a fork has halted the node, which then explains whatever else would be found. */
function checkFork({ chain }: Patient, report: Report): boolean {
  const fork = chain?.fork();
  if (fork) report.add("problem", "fork", describeHalt(fork).join(" "));
  return fork !== undefined;
}

/** Watches the store of a running node for blocks, and looks for the cause if none comes. */
export async function examineChain(patient: Patient, report: Report): Promise<void> {
  const { home, holder, genesis, chain, waitMs } = patient;
  function readTip(): Tip {
    const state = chain?.loadState();
    return { height: state?.lastHeight ?? 0, time: state?.lastTime ?? genesis.time };
  }
  if (checkFork(patient, report)) return;
  // Before any probe, which would count as a link.
  const links = holder ? await countLinks(home, holder).catch(() => undefined) : undefined;
  const survey = await checkPeers(home, genesis.chainId, report);
  if (isOnlySeed(home.config.p2p)) {
    return report.add("note", "blocks", "a seed without p2p.persistent_peers follows no chain");
  }
  const { positions } = survey;
  const start = readTip().height;
  if (start === 0 && checkGenesisTime(genesis, report)) return;
  const progress = await watchChain(readTip, holder ? waitMs : 0);
  if (checkFork(patient, report)) return;

  const state = chain?.loadState();
  const height = state?.height ?? genesis.initialHeight;
  const members = state ? membersOf(state.validators) : firstMembers(genesis);
  // Where peers that dial in stand is not known.
  const mayLag =
    positions.length > 0 ? positions.some((peer) => peer.height > start + 1) : members.length > 1;
  checkClock(progress, mayLag, report);
  const still = { ...survey, height, members, links };
  checkSigning(patient, still, progress.newBlocks > 0, report);
  if (progress.newBlocks > 0) {
    return report.add("ok", "blocks", `the node gets new blocks, and is at height ${height - 1}`);
  }
  if (!checkIsolation(patient, still, report) && holder) await explainStall(patient, still, report);
}
