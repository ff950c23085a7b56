import { openApplication } from "@quorate/apps";
import { NO_BYTES, utf8 } from "@quorate/crypto";
import { EvidencePool } from "@quorate/evidence-pool";
import { ChainDefinition } from "@quorate/proto/chain";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { BLANK_SIGNING_RECORD, FileSigner, type Signer, startNode } from "@quorate/replica";
import { createLogger, type RunningService, type ServiceContext } from "@quorate/runtime";
import { type Client, createLocalSite, type PeerNetwork, type Site } from "@quorate/transport";
import { Mempool } from "@quorate/tx-pool";
import type { Proposal, Vote } from "@quorate/types";
import { Registry } from "prom-client";
import { Receipts } from "../check/receipts.ts";
import { validatorKey } from "../keys.ts";
import { isCorrect, type NodePlan, type Plan } from "../plan.ts";
import type { Random } from "../random.ts";
import type { Scheduler } from "../scheduler.ts";
import { type AppObserver, simulatedApplication } from "./application.ts";
import { MachineClock } from "./clock.ts";
import { MachineDisk } from "./disk.ts";
import { configOf, genesisOf, type TrustedHeader } from "./setup.ts";

export const RECORD_PATH = "data/priv_validator_state.json";

/** The furthest that a bad clock's rate is from true, in parts per thousand. */
export const MAX_DRIFT = 50;

const SILENT = createLogger("simulation", "silent");

export type SignedVote = Omit<Vote, "validatorAddress" | "validatorIndex">;

export interface MachineObserver extends AppObserver {
  /** Called as the replica asks for any signature. */
  signing(): void;
  /** These two are called as a signature leaves the signer. */
  signedVote(vote: SignedVote): void;
  signedProposal(proposal: Proposal): void;
  lostTx(hash: string): void;
  failed(error: unknown): void;
}

interface Process {
  alive: boolean;
  readonly metrics: Registry;
  site: Site | undefined;
  replica?: RunningService;
}

function observed(signer: Signer, process: Process, observer: MachineObserver): Signer {
  return {
    publicKey: signer.publicKey,
    get lastSigned() {
      return signer.lastSigned;
    },
    async signProposal(chainId, content) {
      if (process.alive) observer.signing();
      const proposal = await signer.signProposal(chainId, content);
      if (process.alive) observer.signedProposal(proposal);
      return proposal;
    },
    async signVote(chainId, content, extension) {
      if (process.alive) observer.signing();
      const signed = await signer.signVote(chainId, content, extension);
      if (process.alive)
        observer.signedVote({ ...content, ...signed, extension: extension ?? NO_BYTES });
      return signed;
    },
  };
}

/** One node: the production replica, signer, mempool and evidence pool on virtual devices. */
export class Machine {
  readonly clock: MachineClock;
  readonly disk: MachineDisk;
  /** One for each process that has run here. */
  readonly registries: Registry[] = [];
  /** Set on a node that is to begin with state sync. */
  trusted: TrustedHeader | undefined;
  readonly receipts = new Receipts();
  #process: Process | undefined;

  constructor(
    readonly node: NodePlan,
    private readonly plan: Plan,
    scheduler: Scheduler,
    random: Random,
  ) {
    const drift = plan.mishaps.includes("bad-clocks") ? random.between(-MAX_DRIFT, MAX_DRIFT) : 0;
    this.clock = new MachineClock(scheduler, 1 + drift / 1000);
    this.disk = new MachineDisk(scheduler, random);
  }

  get isUp(): boolean {
    return this.#process !== undefined;
  }

  /** The calls that the site's gateway would make. Undefined until the replica has started. */
  get chain(): Client<ChainDefinition> | undefined {
    return this.#process?.site?.connect(ChainDefinition);
  }

  /** Why the replica has stopped following the chain for good, if it has. */
  get divergence(): string | undefined {
    const readiness = this.#process?.replica?.readiness();
    return readiness?.ready === false && readiness.why.includes("invalid here")
      ? readiness.why
      : undefined;
  }

  start(network: PeerNetwork, observer: MachineObserver): void {
    const process: Process = { alive: true, metrics: new Registry(), site: undefined };
    this.#process = process;
    this.registries.push(process.metrics);
    const fail = (error: unknown): void => {
      if (process.alive) observer.failed(error);
    };
    const context = {
      config: configOf(this.plan, this.trusted),
      home: "/memory",
      disk: this.disk.mount(),
      clock: this.clock.forProcess(process),
      logger: SILENT,
      metrics: process.metrics,
      fail,
    };
    this.#boot(context, process, network, observer).catch(fail);
  }

  /** The power goes: nothing is told, and nothing is flushed. */
  crash(): Promise<void> {
    if (this.#process) this.#process.alive = false;
    this.#process = undefined;
    return this.disk.crash();
  }

  submit(tx: Uint8Array): void {
    const mempool = this.#process?.site?.connect(MempoolDefinition);
    // A client that is refused, or whose node is down, just goes away.
    mempool?.submit({ txs: [tx], skipResults: true }).then(
      ({ admissions }) => admissions[0]?.refusal === "" && this.receipts.acknowledged(tx),
      () => undefined,
    );
  }

  async #boot(
    context: ServiceContext,
    process: Process,
    network: PeerNetwork,
    observer: MachineObserver,
  ): Promise<void> {
    const { node, plan } = this;
    const { disk, clock } = context;
    if (this.registries.length === 1) {
      await this.disk.durable.replace(RECORD_PATH, utf8(BLANK_SIGNING_RECORD));
    }
    const key = node.validator === undefined ? undefined : validatorKey(node.validator).key;
    const signer =
      key && observed(await FileSigner.open(key, disk, RECORD_PATH), process, observer);
    const kvstore = await openApplication("kvstore", disk, context.config.storage);
    const application = simulatedApplication(kvstore.application, plan, node, observer);
    const site = createLocalSite({ clock });
    if (isCorrect(node)) {
      const mempool = await Mempool.open(context, site.bus);
      const lost = await this.receipts.findLost(mempool);
      if (lost) observer.lostTx(lost);
      site.serve(MempoolDefinition, mempool.calls);
      site.serve(EvidencePoolDefinition, (await EvidencePool.open(context, site)).calls);
    }
    const openNetwork = (): PeerNetwork => network;
    process.replica = await startNode(context, {
      genesis: genesisOf(plan),
      application,
      signer,
      openNetwork,
      site,
    });
    process.site = site;
  }
}
