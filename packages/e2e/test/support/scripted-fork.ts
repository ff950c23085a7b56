import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { toHex } from "@quorate/crypto";
import { forkToJson } from "@quorate/forks";
import { forkedChains, signQuorum, startLightProvider, tempDir } from "@quorate/testkit";
import { commitToJson, formatBlockId } from "@quorate/types";
import { QUORATE, run } from "./command.ts";

export const HEIGHT = 6;
export const SAME_ROUND = [
  { round: 1, signers: [0, 2, 3] },
  { round: 1, signers: [1, 2, 3] },
];
export const ACROSS_ROUNDS = [
  { round: 1, signers: [0, 2, 3] },
  { round: 3, signers: [0, 2, 3] },
];

/** Without `fork`, it is a node of CometBFT, which has neither route. */
export async function scriptedGateway(chain, { fork = undefined, polkas = [] } = {}) {
  const gateway = Object.assign(await startLightProvider(chain), { polkas });
  const justifications = ({ block_id, from_round }) =>
    gateway.polkas
      .filter(({ blockId }) => formatBlockId(blockId) === block_id)
      .filter(({ round }) => round >= Number(from_round))
      .map(commitToJson);
  const routes = {
    fork: () => ({ fork: fork && forkToJson(fork) }),
    justifications: (params) => ({ justifications: justifications(params) }),
  };
  gateway.intercept = ({ method, params }, response) => {
    if (!(method in routes)) return false;
    const error = { code: -32601, message: "Method not found" };
    const reply = fork === undefined ? { error } : { result: routes[method](params) };
    response.end(JSON.stringify(reply));
    return true;
  };
  return gateway;
}

export const asking = (...gateways) => gateways.flatMap(({ url }) => ["--gateway", url]);

/** Two branches, and a folder in which to audit them. */
export function scriptedFork(votes, { height = HEIGHT, ...options } = {}) {
  const chains = forkedChains(height, votes, options);
  const [{ chainId, keys }] = chains;
  const validators = chains[0].validatorsAt(height);
  const blocks = chains.map((chain) => chain.at(height));
  const folder = tempDir();
  const audit = (...args) =>
    run(process.execPath, [QUORATE, "audit", ...args.map(String)], { cwd: folder });
  return {
    chains,
    blocks,
    folder,
    audit,
    hash: toHex(validators.hash),
    fork: { chainId, height, validators, commits: blocks.map(({ commit }) => commit) },
    polka: (side, round, signers) =>
      signQuorum({ chainId, height, validators, keys }, "prevote", blocks[side].blockId, {
        round,
        signers,
      }),
    save(name, content) {
      writeFileSync(join(folder, name), content);
      return name;
    },
    /** The JSON report, with the accused named by their index in the set. */
    async verdict(...args) {
      const { code, stdout, stderr } = await audit(...args, "--json");
      if (code !== 0) throw new Error(stderr);
      const report = JSON.parse(stdout);
      const addresses = validators.validators.map(({ address }) => toHex(address));
      const [proven, unjustified] = [report.proven, report.unjustified].map((accused) =>
        accused.map(({ address }) => addresses.indexOf(address)),
      );
      return { ...report, proven, unjustified, stderr };
    },
  };
}
