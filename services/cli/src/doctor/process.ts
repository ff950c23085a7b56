import { once } from "node:events";
import { connect } from "node:net";
import { parseAbciAddress } from "@quorate/abci";
import { applicationNames } from "@quorate/apps";
import { formatHostPort, type HostPort, lockHome, messageOf } from "@quorate/runtime";
import { isPresent } from "../home/files.ts";
import { exchange } from "../http.ts";
import { type Home, hasExternalApplication } from "../operate/home.ts";
import type { Check, Report } from "./report.ts";

export const ANSWER_WITHIN_MS = 10_000;

/** Who has the home, such as `process 7 (node)`. Undefined if nobody has. */
export function holderOf({ home, disk }: Home): string | undefined {
  if (!isPresent(disk.locate("data/quorate.lock"))) return undefined;
  try {
    lockHome(home, "doctor")();
    return undefined;
  } catch (error) {
    return /already in use by (.*)$/.exec(messageOf(error))?.[1];
  }
}

/** Where this machine reaches one of its own listeners. Undefined if the system chose the port. */
export function reachable(listener: HostPort | undefined): HostPort | undefined {
  if (!listener?.port) return undefined;
  const loopback = { "0.0.0.0": "127.0.0.1", "::": "::1" }[listener.host];
  return { host: loopback ?? listener.host, port: listener.port };
}

export function urlOf(address: HostPort, path = "/"): URL {
  return new URL(path, `http://${formatHostPort(address)}`);
}

/** The first that matches a reason for being unready says what it is about, and what to do. */
const REMEDIES: readonly (readonly [RegExp, Check, string])[] = [
  [/invalid here/, "application", "Compare its genesis and application with the other nodes'."],
  [/state sync/, "process", ""],
  [/signer/, "signer", "Start the signer, and point it at priv_validator_laddr."],
  [/application/, "application", "Start the application at proxy_app; the node reconnects."],
  [/no peers/, "peers", "Check p2p.persistent_peers and p2p.seeds."],
];

/** False if the process has no `/ready` to ask. */
export async function checkReadiness({ config }: Home, report: Report): Promise<boolean> {
  const address = reachable(config.instrumentation.laddr);
  if (!address) return false;
  const { status, text } = await exchange(urlOf(address, "/ready"), ANSWER_WITHIN_MS);
  if (status === 200) return true;
  const why = text.trim().slice(0, 1000);
  // The store tells of a halt in full.
  if (/halted: the chain forked/.test(why)) return true;
  const [, check = "process", remedy = ""] = REMEDIES.find(([sign]) => sign.test(why)) ?? [];
  const level = remedy === "" && /catching up(?!.*setback)/.test(why) ? "note" : "problem";
  report.add(level, check, `the node says that it is not ready: ${why}. ${remedy}`.trim());
  return true;
}

/** Only connects: a call could disturb the node's own conversation with the application. */
export async function checkApplication(home: Home): Promise<void> {
  const { proxyApp } = home.config;
  if (!hasExternalApplication(home)) return;
  if (!proxyApp.includes(":")) {
    const choices = `${applicationNames.join(", ")} or an address`;
    throw new Error(`proxy_app is ${JSON.stringify(proxyApp)}, expected ${choices}`);
  }
  const socket = connect(parseAbciAddress(proxyApp));
  try {
    await once(socket, "connect", { signal: AbortSignal.timeout(ANSWER_WITHIN_MS) });
  } catch (error) {
    throw new Error(`no application answers at ${proxyApp} (${messageOf(error)}). Start it.`);
  } finally {
    socket.on("error", () => {}).destroy();
  }
}
