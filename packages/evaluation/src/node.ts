import type { Application } from "@quorate/abci";
import { openApplication } from "@quorate/apps";
import { type PrivateKey, utf8 } from "@quorate/crypto";
import { EvidencePool } from "@quorate/evidence-pool";
import type { RequestFinalizeBlock } from "@quorate/proto/abci";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { BLANK_SIGNING_RECORD, FileSigner, startNode } from "@quorate/replica";
import { type Config, createLogger } from "@quorate/runtime";
import { MachineClock, MachineDisk, type Random } from "@quorate/simulator/devices";
import { createLocalSite, type Site } from "@quorate/transport";
import { Mempool } from "@quorate/tx-pool";
import type { Genesis } from "@quorate/types";
import { Registry } from "prom-client";
import { Port } from "./network.ts";
import type { RunOptions } from "./options.ts";
import { COST_MS, Processor, type Timeline } from "./processor.ts";

const RECORD_PATH = "data/priv_validator_state.json";
const SILENT = createLogger("evaluation", "silent");

/** What the nodes of a run have in common. */
export interface Setting {
  readonly timeline: Timeline;
  readonly random: Random;
  readonly config: Config;
  readonly genesis: Genesis;
  readonly options: RunOptions;
  finalized(place: number, block: RequestFinalizeBlock): void;
  fail(error: unknown): void;
}

/** The production replica, signer, mempool and evidence pool, in one simulated process. */
export class Node {
  readonly processor: Processor;
  readonly port: Port;
  readonly site: Site;
  readonly #context;

  constructor(
    readonly place: number,
    private readonly setting: Setting,
  ) {
    const { timeline, random, config, options, fail } = setting;
    this.processor = new Processor(timeline);
    this.port = new Port(place, this.processor, options, fail);
    const clock = new MachineClock(this.processor, 1).forProcess({ alive: true });
    const disk = new MachineDisk(this.processor, random).mount();
    const metrics = new Registry();
    this.site = createLocalSite({ clock });
    this.#context = { config, home: "/memory", disk, clock, logger: SILENT, metrics, fail };
  }

  async start(key: PrivateKey | undefined): Promise<void> {
    const { site, port } = this;
    const context = this.#context;
    const { disk } = context;
    await disk.replace(RECORD_PATH, utf8(BLANK_SIGNING_RECORD));
    site.serve(MempoolDefinition, (await Mempool.open(context, site.bus)).calls);
    site.serve(EvidencePoolDefinition, (await EvidencePool.open(context, site)).calls);
    await startNode(context, {
      genesis: this.setting.genesis,
      application: this.#metered((await openApplication("noop", disk)).application),
      signer: key && (await FileSigner.open(key, disk, RECORD_PATH)),
      openNetwork: () => port,
      site,
    });
  }

  async failedRounds(): Promise<number> {
    const name = "quorate_consensus_failed_rounds_total";
    const [sample] = (await this.#context.metrics.getSingleMetric(name)?.get())?.values ?? [];
    if (!sample) throw new Error(`the replica has no metric ${name}`);
    return sample.value;
  }

  #metered(application: Application): Application {
    return {
      ...application,
      checkTx: (request) => {
        this.processor.charge(COST_MS.tx);
        return application.checkTx(request);
      },
      finalizeBlock: (request) => {
        this.processor.charge(COST_MS.tx * request.txs.length);
        this.setting.finalized(this.place, request);
        return application.finalizeBlock(request);
      },
    };
  }
}
