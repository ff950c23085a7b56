import type { PublicKey } from "@quorate/crypto";
import {
  beginRecordOfNewKey,
  FileSigner,
  readSigningRecord,
  requireNoLaterRecord,
  type Signer,
} from "@quorate/replica/signing";
import {
  type Readiness,
  type RunningService,
  readGenesis,
  readNodeKey,
  readValidatorKey,
  type ServiceContext,
  type SignerAddress,
} from "@quorate/runtime";
import { Exchange } from "./exchange.ts";
import { readKnownKey, rememberKey } from "./known-key.ts";
import { SignerListener } from "./listener.ts";
import { RemoteSigner } from "./remote-signer.ts";

type StartReplica = (signer: Signer) => Promise<RunningService>;

/** A replica and the listener for its signer. The replica starts once the key is known. */
class RemotelySigned implements RunningService {
  readonly #exchange: Exchange;
  #signer: RemoteSigner | undefined;
  #replica: RunningService | undefined;
  #starting: Promise<void> | undefined;

  constructor(
    private readonly listener: SignerListener,
    private readonly startReplica: StartReplica,
    private readonly context: ServiceContext,
  ) {
    this.#exchange = new Exchange(listener, context.clock);
  }

  async start(): Promise<void> {
    const { listener, context } = this;
    const knownKey = listener.key;
    if (!knownKey) {
      listener.onLine = () => {
        if (listener.key) this.#starting ??= this.#learnKey(listener.key).catch(context.fail);
      };
    }
    await listener.start();
    if (knownKey) await this.#run(knownKey);
    else context.logger.info("waiting for the signer to connect and name its key");
  }

  readiness(): Readiness {
    const { lines, absence } = this.listener;
    const trouble = lines.length === 0 ? absence : this.#signer?.failure;
    const replica = this.#replica?.readiness() ?? { ready: false, why: "not started" };
    if (trouble === undefined) return replica;
    return { ready: false, why: replica.ready ? trouble : `${trouble}; ${replica.why}` };
  }

  async stop(): Promise<void> {
    // First, so that the replica is not left waiting for a signature.
    const closed = this.listener.stop();
    this.#exchange.stop();
    await closed;
    await this.#starting;
    await this.#replica?.stop();
    await this.#signer?.settled();
  }

  async #learnKey(key: PublicKey): Promise<void> {
    await rememberKey(this.context.disk, key);
    await this.#run(key);
  }

  async #run(key: PublicKey): Promise<void> {
    const { disk, config } = this.context;
    const found = await readSigningRecord(disk, config.privValidatorStateFile);
    this.#signer = new RemoteSigner(key, found?.record, this.#exchange, this.context);
    this.#replica = await this.startReplica(this.#signer);
  }
}

async function startRemotelySigned(
  context: ServiceContext,
  address: SignerAddress,
  startReplica: StartReplica,
): Promise<RunningService> {
  const { chainId } = await readGenesis(context);
  const nodeKey = await readNodeKey(context);
  const knownKey = await readKnownKey(context.disk);
  const listener = new SignerListener({ address, chainId, nodeKey, knownKey }, context);
  const service = new RemotelySigned(listener, startReplica, context);
  try {
    await service.start();
  } catch (error) {
    await service.stop();
    throw error;
  }
  return service;
}

/** Starts a replica with the signer that the config names: a remote one, or the home's key. */
export async function startWithSigner(
  context: ServiceContext,
  startReplica: StartReplica,
): Promise<RunningService> {
  const { privValidatorLaddr, privValidatorStateFile } = context.config;
  const { chainId } = await readGenesis(context);
  await requireNoLaterRecord(context.disk, privValidatorStateFile, chainId);
  if (privValidatorLaddr) return startRemotelySigned(context, privValidatorLaddr, startReplica);
  const key = await readValidatorKey(context);
  await beginRecordOfNewKey(context);
  return startReplica(await FileSigner.open(key, context.disk, privValidatorStateFile));
}
