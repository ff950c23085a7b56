import { utf8 } from "@quorate/crypto";
import { DEFAULT_PARAMS } from "@quorate/types";
import { expect, test } from "vitest";
import { SignerUnavailable } from "../src/signing/signer.ts";
import { Cluster } from "./support/cluster.ts";

test("a missed precommit is asked for again with the one extension that the application gave", async () => {
  const params = { ...DEFAULT_PARAMS, abci: { voteExtensionsEnableHeight: 1n } };
  const cluster = new Cluster(1, { params });
  let extended = 0;
  const extendVote = () => ({ voteExtension: utf8(`number ${++extended}`) });
  const node = await cluster.add({ wrapApp: (app) => ({ ...app, extendVote }) });
  await node.stop();
  const offered = [];
  node.wrapSigner = (signer) => ({
    publicKey: signer.publicKey,
    get lastSigned() {
      return signer.lastSigned;
    },
    signProposal: (...request) => signer.signProposal(...request),
    async signVote(chainId, vote, extension) {
      if (extension && vote.height === 2 && offered.push(Buffer.from(extension).toString()) < 3) {
        throw new SignerUnavailable("away");
      }
      return signer.signVote(chainId, vote, extension);
    },
  });
  await node.start();
  await cluster.reach(2);
  expect(offered).toEqual(Array(3).fill(offered[0]));
});
