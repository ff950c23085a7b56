import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { freePort } from "./ports.ts";

export interface NatsServerOptions {
  /** A free one unless given. Give a stopped server's to bring it back. */
  readonly port?: number;
  /** 8 MiB unless given, as in the devnet. */
  readonly maxPayloadBytes?: number;
  /** Paths of PEM files. Clients must then show a certificate too. */
  readonly tls?: { readonly ca: string; readonly cert: string; readonly key: string };
}

export interface NatsServer {
  readonly url: string;
  readonly port: number;
  freeze(): void;
  thaw(): void;
  stop(): Promise<void>;
}

/** Debian installs it in /usr/sbin, which is on root's PATH only. */
function findNatsServer(): string {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  const found = folders.map((folder) => join(folder, "nats-server")).find(existsSync);
  if (found) return found;
  throw new Error("nats-server is not installed: run `node scripts/provide-nats-server.mjs`");
}

function ready(child: ChildProcess): Promise<void> {
  return new Promise((resolve, reject) => {
    let log = "";
    child.stderr?.on("data", (chunk: Buffer) => {
      log = (log + chunk.toString()).slice(-4096);
      if (log.includes("Server is ready")) resolve();
    });
    child.once("error", reject);
    child.once("close", () => reject(new Error(`nats-server did not start:\n${log}`)));
  });
}

/** Starts a real server on loopback. The caller stops it. */
export async function startNatsServer(options: NatsServerOptions = {}): Promise<NatsServer> {
  const { port = await freePort(), maxPayloadBytes = 8 * 1024 * 1024, tls } = options;
  const command = findNatsServer();
  const folder = mkdtempSync(join(tmpdir(), "quorate-nats-"));
  const config = join(folder, "nats.conf");
  writeFileSync(config, `listen: "127.0.0.1:${port}"\nmax_payload: ${maxPayloadBytes}\n`);
  const secure = tls
    ? ["--tlsverify", "--tlscacert", tls.ca, "--tlscert", tls.cert, "--tlskey", tls.key]
    : [];
  const child = spawn(command, ["-c", config, ...secure], { stdio: ["ignore", "ignore", "pipe"] });
  const kill = (): void => void child.kill("SIGKILL");
  process.once("exit", kill);
  child.once("exit", () => process.off("exit", kill));
  await ready(child).finally(() => rmSync(folder, { recursive: true }));
  return {
    url: `nats://127.0.0.1:${port}`,
    port,
    freeze: () => void child.kill("SIGSTOP"),
    thaw: () => void child.kill("SIGCONT"),
    async stop() {
      if (child.kill("SIGKILL")) await once(child, "exit");
    },
  };
}
