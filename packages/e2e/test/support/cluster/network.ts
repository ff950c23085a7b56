// A router with a link to each host. All are network namespaces, with no way to anything else.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { pathOf, runTool } from "./tools.ts";

const ROUTER = "10.244.0.1";
export const SERVICE_RANGE = "10.96.0.0/16";

class Namespace {
  /** It lasts while its holder does, which ends with the test runner's pipe. */
  static async create() {
    const holder = spawn("unshare", ["--net", "sh", "-c", "echo; exec cat"]);
    onTestFinished(() => holder.kill());
    await once(holder.stdout, "data");
    return Object.assign(new Namespace(), { pid: holder.pid });
  }

  /** The words that run a command inside. */
  get entry() {
    return [pathOf("nsenter"), `--net=/proc/${this.pid}/ns/net`];
  }

  run(...command) {
    return runTool("nsenter", [...this.entry.slice(1), ...command]);
  }

  ip(...lines) {
    return this.run("sh", "-c", 'echo "$1" | "$0" -batch -', pathOf("ip"), lines.join("\n"));
  }
}

export class Network {
  #links = 0;

  static async create() {
    const router = await Namespace.create();
    await router.run("sh", "-c", "echo 1 > /proc/sys/net/ipv4/ip_forward");
    await router.ip(
      "link set lo up",
      `address add ${ROUTER}/32 dev lo`,
      // A Service without endpoints refuses, and an address that has gone stays silent.
      `route add local ${SERVICE_RANGE} dev lo`,
      "route add blackhole default",
    );
    return Object.assign(new Network(), { router });
  }

  /** A new namespace. A pod's address is never used again. */
  async attach(fixedAddress) {
    const number = ++this.#links;
    const [link, address] = [`host${number}`, fixedAddress ?? `10.244.1.${number}`];
    const inside = await Namespace.create();
    await this.router.ip(
      `link add ${link} type veth peer name eth0 netns ${inside.pid}`,
      `link set ${link} up`,
      `route add ${address} dev ${link}`,
    );
    await inside.ip(
      "link set lo up",
      `address add ${address}/32 dev eth0`,
      "link set eth0 up",
      `route add default via ${ROUTER} dev eth0 onlink`,
    );
    return { address, inside, unplug: () => this.router.ip(`link delete ${link}`) };
  }
}
