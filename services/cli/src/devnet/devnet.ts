import { once } from "node:events";
import { rm } from "node:fs/promises";
import { resolve } from "node:path";
import { lockHome, messageOf, systemClock } from "@quorate/runtime";
import { saveText } from "../home/files.ts";
import { faucetFileOf } from "../ledger/faucet.ts";
import { print, tell, warn } from "../output.ts";
import { Fleet } from "./fleet.ts";
import { addressesIn, type Launch, launchOf } from "./launch.ts";
import { type Layout, membersOf } from "./plan.ts";
import { requireFree } from "./ports.ts";
import { prepareFolder } from "./prepare.ts";
import { awaitBlock, awaitReady, freshSince, rpcUrlOf, type Tip } from "./probes.ts";
import { type Summary, summaryFileOf, welcome } from "./summary.ts";

export interface DevnetFlags extends Partial<Layout> {
  readonly home: string;
  readonly json?: boolean;
}

/** A wrapper such as npx passes Ctrl-C on, so one press can arrive twice. */
const SAME_PRESS_MS = 1000;

interface Running extends Omit<Summary, "processes"> {
  readonly root: Tip;
}

/** Starts the sites, and then any light client, which trusts a header that they have just made. */
async function bringUp(
  fleet: Fleet,
  launches: readonly Launch[],
  since: bigint,
  signal: AbortSignal,
): Promise<Running> {
  const sites = launches.filter(({ site }) => site !== null);
  const gateways = sites.filter(({ listens }) => listens.rpc);
  const [primary] = gateways;
  const light = launches.find(({ role }) => role === "light-client");
  if (!primary) throw new Error("a devnet has a gateway");

  for (const launch of sites) fleet.add(launch);
  const root = await awaitBlock(primary, since, signal);
  let { forkHeight } = root;
  for (const gateway of gateways) {
    const tip = await awaitBlock(gateway, forkHeight ? 0n : root.time, signal);
    forkHeight ??= tip.forkHeight;
  }
  signal.throwIfAborted();
  const running = { root, chainId: root.chainId, gateways: gateways.map(rpcUrlOf) };
  // Halted sites never become ready, and have no header to trust. An audit needs their reads.
  if (forkHeight) return { ...running, light: undefined, forkHeight };
  const trust = ["--trust-height", String(root.height), "--trust-hash", root.hash];
  if (light) fleet.add({ ...light, args: [...light.args, ...trust] });
  for (const launch of launches) await awaitReady(launch, signal);
  if (light) await awaitBlock(light, root.time, signal);
  signal.throwIfAborted();
  return { ...running, light: light && rpcUrlOf(light) };
}

function onStopRequest(stop: () => void, hurry: () => void): void {
  let firstAtMs: number | undefined;
  function request(): void {
    firstAtMs ??= performance.now();
    if (performance.now() - firstAtMs > SAME_PRESS_MS) hurry();
    stop();
  }
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, request);
  // As for the other commands: a parent that gave us a channel takes us along when it goes.
  process.on("disconnect", stop);
  process.channel?.unref();
  if (process.connected === false) stop();
}

export async function runDevnet(flags: DevnetFlags): Promise<void> {
  const startedAt = systemClock.now();
  const folder = resolve(flags.home);
  const file = summaryFileOf(folder);
  lockHome(folder, "devnet");
  await rm(file, { force: true });
  const layout = await prepareFolder(folder, flags);
  const launches = membersOf(layout).map((member) => launchOf(folder, member, layout));
  await requireFree(addressesIn(launches), layout);

  const ending = new AbortController();
  const ended = once(ending.signal, "abort");
  let failure: unknown;
  const fleet = new Fleet((error) => {
    if (!ending.signal.aborted) failure = error;
    ending.abort();
  });
  onStopRequest(
    () => ending.abort(),
    () => fleet.kill(),
  );
  // The terminal may have closed, which must not cut the stop short.
  process.stderr.on("error", () => {});
  if (!flags.json) tell(`Starting ${launches.length} processes in ${folder}`);

  let saving = Promise.resolve();
  try {
    const since = freshSince(launches, startedAt);
    const { root, ...addresses } = await bringUp(fleet, launches, since, ending.signal);
    const funds = layout.app === "ledger" ? { faucet: faucetFileOf(folder) } : {};
    const summary = (): Summary => ({ ...addresses, ...funds, processes: fleet.entries });
    const save = (): Promise<void> => saveText(file, `${JSON.stringify(summary(), null, 2)}\n`);
    saving = save();
    fleet.keepRunning(() => {
      saving = saving.then(save).catch((error) => warn(messageOf(error)));
    });
    await saving;
    print(flags.json ? JSON.stringify(summary()) : welcome(folder, layout, summary(), root));
    await ended;
  } catch (error) {
    if (!ending.signal.aborted) failure = error;
  }
  const stopped = fleet.stop();
  await saving.catch(() => {});
  await Promise.all([rm(file, { force: true }), stopped]);
  if (failure) throw failure;
}
