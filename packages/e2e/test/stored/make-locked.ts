// `locked/`: a validator that was killed while it waited for its remote signer to sign a precommit.
// So its write-ahead log holds a lock, on a block whose transaction is nowhere else.
import { renameSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { toHex } from "@quorate/crypto";
import { Message } from "@quorate/proto/privval";
import { SignedMsgType } from "@quorate/proto/types";
import { freePort } from "@quorate/testkit";
import {
  proposalFromProto,
  proposalSignBytes,
  publicKeyToProto,
  voteFromProto,
  voteSignBytes,
} from "@quorate/types";
import { startInTest } from "../support/command.ts";
import { readKey } from "../support/double-voter.ts";
import { eventually, rpc, txParams } from "../support/rpc.ts";
import { newHome } from "./make-node.ts";
import { configure, serveNoop } from "./steps.ts";

const CHAIN = "locked";
const UNSIGNED = { signature: new Uint8Array(64) };

async function answer({ $case, value }, key, beforePrecommit) {
  if ($case === "pingRequest") return { $case: "pingResponse", value: {} };
  if ($case === "pubKeyRequest") {
    return { $case: "pubKeyResponse", value: { pubKey: publicKeyToProto(key.publicKey) } };
  }
  if ($case === "signProposalRequest") {
    const bytes = proposalSignBytes(CHAIN, proposalFromProto({ ...value.proposal, ...UNSIGNED }));
    const proposal = { ...value.proposal, signature: key.sign(bytes) };
    return { $case: "signedProposalResponse", value: { proposal } };
  }
  const vote = voteFromProto({ ...value.vote, ...UNSIGNED });
  if (value.vote.type === SignedMsgType.PRECOMMIT) await beforePrecommit(vote);
  const signature = key.sign(voteSignBytes(CHAIN, vote));
  return { $case: "signedVoteResponse", value: { vote: { ...value.vote, signature } } };
}

/** The node sends one short request at a time, so each arrives whole. */
async function dialAsSigner(path, key, beforePrecommit) {
  const socket = await eventually(
    () =>
      new Promise((connected, failed) => {
        const attempt = connect(path, () => connected(attempt)).on("error", failed);
      }),
  );
  socket.on("data", async (frame) => {
    const { sum } = Message.decode(frame.subarray(frame.findIndex((byte) => byte < 128) + 1));
    const reply = Message.encode({ sum: await answer(sum, key, beforePrecommit) }).finish();
    const { length } = reply;
    const prefix = length < 128 ? [length] : [128 + (length % 128), length >> 7];
    socket.write(Uint8Array.of(...prefix, ...reply));
  });
}

export async function makeLocked(at) {
  const [home, address] = [at("locked"), `127.0.0.1:${await freePort()}`];
  const { validatorAddress } = await newHome(home, CHAIN);
  const key = readKey(home, "priv_validator_key.json");
  renameSync(at("locked/config/priv_validator_key.json"), at("locked/signer_key.json"));
  configure(home, "moniker", 'priv_validator_laddr = "unix://signer.sock"\nmoniker');
  const { app, flags } = await serveNoop(home);
  const node = startInTest("node", "--home", home, "--rpc-laddr", address, ...flags);

  let lock = null;
  await dialAsSigner(at("locked/signer.sock"), key, async ({ height, blockId }) => {
    if (height === 3) await rpc(`http://${address}`, "broadcast_tx_sync", txParams("locked"));
    if (height < 4) return;
    lock = { height, hash: toHex(blockId.hash) };
    await new Promise(() => {});
  });
  await node.whileAlive(eventually(() => lock));
  await node.stop("SIGKILL");
  await app.stop();
  rmSync(at("locked/data/mempool"), { recursive: true });
  rmSync(at("locked/signer.sock"));
  return { ...lock, validatorAddress };
}
