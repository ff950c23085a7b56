// Runs rendered manifests on this machine. It plays the kubelet, kube-proxy and the network plugin.
import { chmodSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { onTestFailed, onTestFinished } from "vitest";
import { Running, tail } from "../command.ts";
import { eventually } from "../rpc.ts";
import { startAgent } from "./agent.ts";
import { Container } from "./container.ts";
import { Network } from "./network.ts";
import { installFilter, rulesetOf } from "./packet-filter.ts";
import { podsOf } from "./pods.ts";
import { dnsRecords } from "./services.ts";
import { pathOf } from "./tools.ts";

const DNS = { name: "dns", namespace: "kube-system", labels: { "k8s-app": "kube-dns" } };
const HAS_STARTED = /"started"|Server is ready/;
const PROBE_PERIOD_MS = 500;

export class Cluster {
  hosts = [];
  #folder = tempDir();
  #records = tempDir();
  #applied = "";
  #probedAtMs = 0;

  /** Nothing runs until it is started. */
  static async create(objects, pods = podsOf(objects)) {
    const network = await Network.create();
    const filter = await installFilter(network.router);
    const cluster = Object.assign(new Cluster(), { objects, pods, network, filter });
    await cluster.#startDns();
    const resolvConf = cluster.#resolvConfOf("default");
    cluster.kubelet = startAgent({ pod: {}, inside: network.router, resolvConf });
    onTestFailed(() => console.error(cluster.#describe()));
    return cluster;
  }

  async #startDns() {
    const { address, inside } = await this.network.attach();
    this.hosts.push({ pod: DNS, address });
    const own = [
      "--no-daemon",
      "--conf-file=/dev/null",
      "--no-resolv",
      "--no-hosts",
      "--local=/#/",
    ];
    const dnsmasq = new Running([pathOf("dnsmasq"), ...own, `--hostsdir=${this.#records}`], {
      program: [...inside.entry, pathOf("setpriv"), "--pdeathsig=KILL"],
    });
    onTestFinished(() => dnsmasq.stop("SIGKILL"));
    await dnsmasq.whileAlive(eventually(() => dnsmasq.stderr.includes("started")));
  }

  #resolvConfOf(namespace) {
    const file = join(this.#folder, `${namespace}.resolv.conf`);
    const search = `${namespace}.svc.cluster.local svc.cluster.local cluster.local`;
    writeFileSync(file, `nameserver ${this.hosts[0].address}\nsearch ${search}\noptions ndots:5\n`);
    chmodSync(file, 0o644);
    return file;
  }

  async #apply() {
    const ruleset = rulesetOf(this.objects, this.hosts);
    const records = dnsRecords(this.objects, this.hosts);
    if (ruleset + records === this.#applied) return;
    this.#applied = ruleset + records;
    await this.filter.load(ruleset);
    writeFileSync(join(this.#folder, "records"), records);
    renameSync(join(this.#folder, "records"), join(this.#records, "records"));
  }

  /** Gives each pod a new address, and runs its command if it has one. Without a namespace it is outside. */
  async start(...pods) {
    const hosts = [];
    for (const pod of pods) {
      const resolvConf = this.#resolvConfOf(pod.namespace ?? "default");
      hosts.push({ pod, resolvConf, ...(await this.network.attach(pod.address)) });
    }
    this.hosts.push(...hosts);
    await this.#apply();
    for (const host of hosts) {
      host.container = host.pod.command && new Container(host, host.pod.command);
    }
    return hosts;
  }

  async remove(host) {
    this.hosts = this.hosts.filter((other) => other !== host);
    await host.unplug();
    await host.container?.kill();
    await this.#apply();
  }

  /** The running pods whose `NAMESPACE/NAME` matches. */
  find(pattern) {
    return this.hosts.filter(({ pod }) => pattern.test(`${pod.namespace}/${pod.name}`));
  }

  agentIn(host) {
    host.agent ??= startAgent(host);
    return host.agent;
  }

  exec(host, ...command) {
    return host.container.exec(command);
  }

  probe({ address, pod }, kind) {
    return this.kubelet.get(`http://${address}:${pod[kind].port}${pod[kind].path}`);
  }

  async #examine(host) {
    const { pod, container } = host;
    if (container.exit !== undefined) {
      if (pod.mayExit) return;
      throw new Error(`${pod.name} ended with ${container.exit}:\n${tail(container.stderr)}`);
    }
    if (!pod.liveness) return;
    const hasStarted = HAS_STARTED.test(container.stderr) && !pod.mayExit;
    const [readiness, liveness] = await Promise.all(
      ["readiness", "liveness"].map((kind) => this.probe(host, kind)),
    );
    Object.assign(host, { isReady: readiness.status === 200, why: readiness.text });
    if (hasStarted && (liveness.status !== 200 || ![200, 503].includes(readiness.status))) {
      throw new Error(`${pod.name} fails a probe: ${JSON.stringify({ liveness, readiness })}`);
    }
  }

  /** Throws at what no wait would cure: an exit, a failed liveness probe, or a refused packet. */
  async #supervise() {
    if (performance.now() - this.#probedAtMs < PROBE_PERIOD_MS) return;
    await Promise.all(this.hosts.filter((it) => it.container).map((it) => this.#examine(it)));
    await this.#apply();
    const hostAt = (address) => this.hosts.find((host) => host.address === address);
    for (const [from, to, port] of await this.filter.refused()) {
      // Callers keep trying a pod that has gone for a while.
      if (!hostAt(from) || (to.startsWith("10.244.") && !hostAt(to))) continue;
      throw new Error(
        `${hostAt(from).pod.name} was refused at ${hostAt(to)?.pod.name ?? to}:${port}`,
      );
    }
    this.#probedAtMs = performance.now();
  }

  async until(condition, description = condition.toString()) {
    const { fault, value } = await eventually(async () => {
      const fault = await this.#supervise().catch((error) => error);
      const value = fault ?? (await condition());
      return value && { fault, value };
    }, description);
    if (fault) throw fault;
    return value;
  }

  allReady() {
    return this.until(() => this.hosts.every(({ pod, isReady }) => isReady || !pod.readiness));
  }

  /** Dials each port of each host. Gives the `NAME:PORT` of those that the filter let through. */
  async reachableFrom(source, ports) {
    const tries = this.hosts
      .filter((host) => host !== source && host.pod !== DNS)
      .flatMap(({ address, pod }) => ports.map((port) => ({ address, port, name: pod.name })));
    const agent = this.agentIn(source);
    await Promise.all(tries.map(({ address, port }) => agent.connect(address, port)));
    const refused = new Set((await this.filter.refused()).map(String));
    await this.filter.forget();
    return tries
      .filter(({ address, port }) => !refused.has(String([source.address, address, port])))
      .map(({ name, port }) => `${name}:${port}`)
      .sort();
  }

  #describe() {
    return this.hosts
      .filter(({ container, isReady }) => container && !isReady)
      .map(({ pod, why, container }) => `${pod.name}: ${why}\n${tail(container.stderr, 4)}`)
      .join("\n");
  }
}
