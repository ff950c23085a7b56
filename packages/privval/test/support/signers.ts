import { connect } from "node:net";
import { generatePrivateKey, NO_BYTES } from "@quorate/crypto";
import { Message } from "@quorate/proto/privval";
import { SignedMsgType } from "@quorate/proto/types";
import {
  extensionSignBytes,
  proposalFromProto,
  proposalSignBytes,
  publicKeyToProto,
  voteFromProto,
  voteSignBytes,
} from "@quorate/types";
import { onTestFinished } from "vitest";
import { streamOf } from "../../src/secret-connection/byte-stream.ts";
import { shakeHands } from "../../src/secret-connection/handshake.ts";

const PLACEHOLDER = new Uint8Array(64);

/** Answers like a signer that keeps no record. */
export function answerWith(key, chainId) {
  return ({ $case, value }) => {
    if ($case === "pingRequest") return { $case: "pingResponse", value: {} };
    if ($case === "pubKeyRequest") {
      return { $case: "pubKeyResponse", value: { pubKey: publicKeyToProto(key.publicKey) } };
    }
    if ($case === "signProposalRequest") {
      const content = proposalFromProto({ ...value.proposal, signature: PLACEHOLDER });
      const signature = key.sign(proposalSignBytes(chainId, content));
      return {
        $case: "signedProposalResponse",
        value: { proposal: { ...value.proposal, signature } },
      };
    }
    const content = voteFromProto({ ...value.vote, signature: PLACEHOLDER, extension: NO_BYTES });
    const isExtended = value.vote.type === SignedMsgType.PRECOMMIT && content.blockId;
    const vote = {
      ...value.vote,
      signature: key.sign(voteSignBytes(chainId, content)),
      extensionSignature: isExtended ? key.sign(extensionSignBytes(chainId, value.vote)) : NO_BYTES,
    };
    return { $case: "signedVoteResponse", value: { vote } };
  };
}

export const refusal = (description) => ({
  $case: "signedVoteResponse",
  value: { error: { code: 0, description } },
});

/** A bare connection, which reads nothing. */
export function dial(address) {
  const socket = connect(address).on("error", () => {});
  onTestFinished(() => void socket.destroy());
  return socket;
}

/** Dials once, and answers each request as `answer` says, which a test may replace. */
export function dialAsSigner(address, answer, identity = generatePrivateKey()) {
  const socket = dial(address);
  const signer = { answer, socket, requests: [], stream: undefined, closed: undefined };
  async function serve() {
    const wire = streamOf(socket);
    signer.stream = address.path ? wire : (await shakeHands(wire, identity)).stream;
    for (;;) {
      const { sum } = Message.decode(await signer.stream.readDelimited(() => 2 ** 21));
      signer.requests.push(sum);
      signer.stream.writeDelimited(Message.encode({ sum: await signer.answer(sum) }).finish());
    }
  }
  signer.closed = serve().catch(() => {});
  return signer;
}
