// Certificates for a chain that never forked, made with all of its validators' keys.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { addressOf, sha256, utf8 } from "@quorate/crypto";
import { compareBranches, makePlan, renderCertificate, signPlan } from "@quorate/forks/recovery";
import { RpcProvider } from "@quorate/light";
import { keyOf, signCommit, signVote, tempDir } from "@quorate/testkit";
import { headerHash, votesOf } from "@quorate/types";

function polkaBehind(commit, { chainId, validators }, keys) {
  const signatures = [...commit.signatures];
  for (const vote of votesOf(commit)) {
    const key = keyOf(keys, vote.validatorAddress);
    const { signature } = signVote(chainId, key, validators, { ...vote, type: "prevote" });
    signatures[vote.validatorIndex] = { ...signatures[vote.validatorIndex], signature };
  }
  return { ...commit, signatures };
}

/** Keys 2 and 3 sign both the real block and another. Gives a function that writes certificates. */
export async function forgeFork(url, height, keys, params) {
  const gateway = new RpcProvider(url);
  const [{ header, commit }, validators] = [
    await gateway.signedHeader(height),
    await gateway.validators(height),
  ];
  return ({ change = {}, otherRound = 0, signers = [0, 1], label = "" } = {}) => {
    const first = { ...header, ...change };
    const headers = [first, { ...first, dataHash: sha256(utf8("other")) }];
    const commits = headers.map((each, side) =>
      signCommit(first.chainId, keys, validators, {
        height: first.height,
        round: side * otherRound,
        blockId: { ...commit.blockId, hash: headerHash(each) },
        timestamp: header.time,
        absent: [validators.indexOf(addressOf(keys[side].publicKey))],
      }),
    );
    const fork = { chainId: first.chainId, height: first.height, validators, commits };
    const plan = makePlan({
      proof: { fork, polkas: otherRound > 0 ? [polkaBehind(commits[1], fork, keys)] : [] },
      removesUnjustified: otherRound > 0,
      branches: headers.map((each) => ({ first: each, tip: each })).sort(compareBranches),
      nextValidators: validators,
      params,
      transactions: { hash: sha256(utf8(label)), count: 0 },
    });
    const file = join(tempDir(), "certificate.json");
    const signatures = signers.map((index) => signPlan(plan, keys[index]));
    writeFileSync(file, renderCertificate({ plan, signatures }));
    return file;
  };
}
