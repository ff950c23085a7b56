import { txResult } from "@quorate/abci";
import { merkleProofs, type PrivateKey, toBase64, toHex, utf8 } from "@quorate/crypto";
import {
  DEFAULT_TRUST,
  type LightBlock,
  type Prover,
  type RpcProvider,
  readBlock,
  readMetas,
  readParams,
  readResults,
  readTx,
  readValue,
  VerificationError,
  verifyStep,
} from "@quorate/light";
import { StateTree } from "@quorate/state-tree";
import { createMemoryDisk } from "@quorate/storage";
import { lightBlockJson, TestChain } from "@quorate/testkit";
import {
  blockIdToJson,
  blockMetaToJson,
  blockToJson,
  headerHash,
  paramsToJson,
  resultsHash,
  txHash,
} from "@quorate/types";

export interface Question {
  /** An honest node's answer. */
  readonly result: unknown;
  /** Asks, and gives the part of the answer that is proved. */
  learn(provider: RpcProvider): Promise<unknown>;
}

const HEIGHT = 2;
const [KEY, TX] = [utf8("a"), utf8("a=1")];
const TX_RESULT = { code: 0, events: [{ type: "t", attributes: [{ key: "k", value: "v" }] }] };

function proverOf(chain: TestChain, provider: RpcProvider): Prover {
  async function block(height: number = chain.height): Promise<LightBlock> {
    if (height > chain.height) throw new VerificationError(`there is no block ${height}`);
    return chain.at(height);
  }
  return {
    block,
    blockAfter: (height) => block(height + 1),
    ask: (method, params) => provider.ask(method, params),
  };
}

function aboutHeaders(chain: TestChain): Question[] {
  const valid = chain.at(HEIGHT);
  const { signed_header, validator_set } = lightBlockJson(valid);
  function verified(part: Partial<LightBlock>): Uint8Array[] {
    const untrusted = { ...valid, ...part };
    const step = { trusted: chain.at(1), untrusted, now: valid.header.time };
    const { verdict, reason } = verifyStep({ ...step, options: DEFAULT_TRUST });
    if (verdict !== "verified") throw new VerificationError(reason);
    return [headerHash(untrusted.header), untrusted.validators.hash];
  }
  return [
    {
      result: { node_info: { network: "test-chain-1" }, sync_info: { latest_block_height: "3" } },
      learn: async (node) =>
        Number.isSafeInteger(await node.latestHeight(undefined, "test-chain-1")),
    },
    { result: { signed_header }, learn: (node) => node.signedHeader(HEIGHT).then(verified) },
    {
      result: { block_height: `${HEIGHT}`, total: "4", ...validator_set },
      learn: async (node) => verified({ validators: await node.validators(HEIGHT) }),
    },
  ];
}

function aboutBlocks(chain: TestChain, validatorUpdate: object): Question[] {
  const { block, blockId, header, bytes } = chain.at(HEIGHT);
  const [height, params] = [`${HEIGHT}`, paramsToJson(chain.genesis.params)];
  const meta = blockMetaToJson({ blockId, header, blockSize: bytes.length, numTxs: 2 });
  return [
    {
      result: { block_id: blockIdToJson(blockId), block: blockToJson(block) },
      learn: (node) => readBlock(proverOf(chain, node), HEIGHT),
    },
    {
      result: { block_metas: [meta] },
      learn: async (node) => (await readMetas(proverOf(chain, node), HEIGHT, HEIGHT))[0]?.header,
    },
    {
      result: { block_height: height, consensus_params: params },
      learn: async (node) => (await readParams(proverOf(chain, node), HEIGHT)).params.block,
    },
    {
      result: {
        height,
        txs_results: [TX_RESULT, TX_RESULT],
        validator_updates: [validatorUpdate],
        consensus_param_updates: params,
      },
      learn: async (node) =>
        resultsHash((await readResults(proverOf(chain, node), HEIGHT)).txResults),
    },
  ];
}

function aboutTx(chain: TestChain): Question {
  const { root, proofs } = merkleProofs(chain.at(HEIGHT).block.txs.map(txHash));
  const [path] = proofs.map(({ leafHash, aunts }) => {
    return { total: "2", index: "0", leaf_hash: toBase64(leafHash), aunts: aunts.map(toBase64) };
  });
  const proof = { root_hash: toHex(root), data: toBase64(TX), proof: path };
  const place = { hash: toHex(txHash(TX)), height: `${HEIGHT}`, index: 0 };
  const results = [txResult({}), txResult({})];
  return {
    result: { ...place, tx: toBase64(TX), tx_result: TX_RESULT, proof },
    async learn(node) {
      const proved = await readTx(proverOf(chain, node), txHash(TX), async () => results);
      return [proved.tx, proved.height, proved.index, proved.result.code];
    },
  };
}

/** One for each route whose answer a light client checks. */
export async function lightQuestions(): Promise<Question[]> {
  const tree = new StateTree(await createMemoryDisk().openStore("tree", 1));
  const entries = [KEY, utf8("b")].map((key) => ({ key, value: key }));
  await tree.prepare(1, entries).commit();
  const chain = new TestChain({ appHash: tree.latest.hash }).addBlocks(1);
  const key = chain.keys[0] as PrivateKey;
  chain.addBlock({ txs: [TX, utf8("b=2")], updates: [{ key, power: 11n }] });
  chain.addBlock();
  const pubKey = { Sum: { value: { ed25519: toBase64(key.publicKey.bytes) } } };
  const { type, data } = tree.latest.prove(KEY);
  const proofOps = { ops: [{ type, key: toBase64(KEY), data: toBase64(data) }] };
  const aboutValue: Question = {
    result: { response: { code: 0, value: toBase64(KEY), height: `${HEIGHT}`, proofOps } },
    learn: async (node) => (await readValue(proverOf(chain, node), { key: KEY })).value,
  };
  const update = { pub_key: pubKey, power: "11" };
  return [...aboutHeaders(chain), ...aboutBlocks(chain, update), aboutTx(chain), aboutValue];
}
