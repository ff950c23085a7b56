// What a running chain does not easily provoke, asked of outside signers directly.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { verifySignature } from "@quorate/crypto";
import { startWithSigner } from "@quorate/privval";
import { freePort, testBlockId, testContext } from "@quorate/testkit";
import { extensionSignBytes } from "@quorate/types";
import { describe, expect, onTestFinished, test } from "vitest";
import { initHome } from "./support/node.ts";
import { OUTSIDE_SIGNERS } from "./support/outside-signers.ts";
import { eventually } from "./support/rpc.ts";

const CHAIN = "signed-elsewhere";
const VOTE = { type: "precommit", height: 5, round: 0, blockId: testBlockId("a"), timestamp: 1n };

/** The signer as a replica would get it, on a node that remembers nothing. */
async function connect(home, port, startSigner) {
  const context = testContext({ config: { privValidatorLaddr: { host: "127.0.0.1", port } } });
  for (const file of ["config/genesis.json", "config/node_key.json"]) {
    await context.disk.replace(file, readFileSync(join(home, file)));
  }
  const given = [];
  const service = await startWithSigner(context, async (signer) => {
    given.push(signer);
    return { readiness: () => ({ ready: true }), stop: async () => {} };
  });
  onTestFinished(() => service.stop());
  const kill = startSigner(CHAIN);
  const signer = await eventually(() => given[0]);
  return { signer, stop: () => kill().then(() => service.stop()) };
}

for (const { name, variable, setUp, extensionBytes } of OUTSIDE_SIGNERS) {
  describe.skipIf(!process.env[variable])(`${name} (skipped without ${variable})`, () => {
    test("it signs a long extension, and its lock keeps a new home out of that height", async () => {
      const [home, port] = [await initHome("--chain-id", CHAIN), await freePort()];
      const keyFile = join(home, "config/priv_validator_key.json");
      const startSigner = setUp(keyFile, `tcp://127.0.0.1:${port}`);
      const first = await connect(home, port, startSigner);
      const extension = new Uint8Array(extensionBytes).fill(9);
      const { extensionSignature } = await first.signer.signVote(CHAIN, VOTE, extension);
      const signBytes = extensionSignBytes(CHAIN, { ...VOTE, extension });
      expect(verifySignature(first.signer.publicKey, signBytes, extensionSignature)).toBe(true);
      await first.stop();

      const { signer } = await connect(home, port, startSigner);
      const later = { ...VOTE, type: "prevote", round: 1, blockId: testBlockId("b") };
      await expect(signer.signVote(CHAIN, later)).rejects.toMatchObject({
        name: "SignerUnavailable",
      });
      expect(signer.lastSigned).toBeUndefined();
      await eventually(() => signer.signVote(CHAIN, { ...later, height: 6 }));
      expect(signer.lastSigned).toMatchObject({ height: 6, round: 1 });
    });
  });
}
