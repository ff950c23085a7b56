// Gateways and homes of a chain whose fork is scripted.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { renderProof } from "@quorate/forks/audit";
import { ResponseFinalizeBlock } from "@quorate/proto/abci";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH, ChainStore, hashGenesis } from "@quorate/replica";
import { defaultConfig, renderConfig } from "@quorate/runtime";
import { createFileDisk } from "@quorate/storage";
import { partedChains, startLightProvider, tempDir } from "@quorate/testkit";
import {
  blockIdToJson,
  blockToJson,
  hashTxs,
  paramsToJson,
  renderGenesis,
  renderValidatorKey,
} from "@quorate/types";
import { onTestFinished } from "vitest";
import { quorate } from "./command.ts";

export async function serveBranch(chain, alter = (block) => block) {
  const provider = await startLightProvider(chain);
  const answers = {
    consensus_params: () => ({ consensus_params: paramsToJson(chain.genesis.params) }),
    block({ height }) {
      const { block, blockId } = chain.at(Number(height));
      return { block_id: blockIdToJson(blockId), block: blockToJson(alter(block)) };
    },
  };
  provider.intercept = ({ id, method, params }, response) => {
    const result = answers[method]?.(params);
    if (result) response.end(JSON.stringify({ jsonrpc: "2.0", id, result }));
    return result !== undefined;
  };
  return provider.url;
}

function stateAt(chain, height) {
  const { header } = chain.blocks[height - 1] ?? {};
  const last = chain.blocks[height - 2];
  return {
    height,
    lastHeight: height - 1,
    lastBlockId: last?.blockId,
    lastTime: last?.header.time,
    validators: chain.validatorsAt(height),
    nextValidators: chain.validatorsAt(height + 1),
    params: chain.genesis.params,
    appVersion: 0n,
    appHash: header?.appHash ?? new Uint8Array(),
    lastResultsHash: header?.lastResultsHash ?? new Uint8Array(),
  };
}

/** A validator's home. Its store stays open for writing, as a running node's would. */
export async function homeOf(chain, key, { upTo = chain.height, polkas = [] } = {}) {
  const home = tempDir();
  const config = defaultConfig(home);
  mkdirSync(join(home, "config"));
  writeFileSync(join(home, "config/config.toml"), renderConfig(config, home));
  writeFileSync(config.genesisFile, renderGenesis(chain.genesis));
  writeFileSync(config.privValidatorKeyFile, renderValidatorKey(key));
  const store = await createFileDisk(home).openStore(CHAIN_STORE_PATH, CHAIN_FORMAT_VERSION);
  onTestFinished(() => store.close());
  const stored = new ChainStore(store, chain.genesis);
  await stored.saveGenesis(stateAt(chain, 1), hashGenesis(chain.genesis));
  for (const { block, blockId: id, bytes, commit } of chain.blocks.slice(0, upTo)) {
    await stored.save({
      sealed: { block, id, bytes, txHashes: hashTxs(block.txs) },
      commit,
      polkas: polkas.filter(({ height }) => height === commit.height),
      response: ResponseFinalizeBlock.decode(new Uint8Array()),
      state: stateAt(chain, commit.height + 1),
    });
  }
  return home;
}

export async function forkedSites(options) {
  const forked = partedChains(options);
  const folder = tempDir();
  const [proof, planFile, certificate] = ["proof", "plan", "certificate"].map((name) =>
    join(folder, `${name}.json`),
  );
  writeFileSync(proof, renderProof(forked.facts.proof));
  const urls = await Promise.all(forked.chains.map((chain) => serveBranch(chain)));
  const draw = (gateways, ...flags) =>
    quorate(
      "recover",
      proof,
      ...gateways.flatMap((url) => ["--gateway", url]),
      "--out",
      planFile,
      ...flags,
    );
  return { ...forked, folder, proof, planFile, certificate, urls, draw };
}
