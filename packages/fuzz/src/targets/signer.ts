import assert from "node:assert/strict";
import { PassThrough } from "node:stream";
import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { concatBytes, equalBytes, type PrivateKey, utf8 } from "@quorate/crypto";
import { readPublicKey, voteRequest } from "@quorate/privval/requests";
import { ByteStream } from "@quorate/privval/secret-connection/byte-stream";
import { shakeHands } from "@quorate/privval/secret-connection/handshake";
import { Message } from "@quorate/proto/privval";
import { SignerUnavailable } from "@quorate/replica/signing";
import { signVote, testBlockId, testKeys, testValidators } from "@quorate/testkit";
import {
  decodeProto,
  InvalidDataError,
  publicKeyToProto,
  required,
  voteToProto,
} from "@quorate/types";
import { mutateBytes } from "../mutate/bytes.ts";
import { mutateProtobuf } from "../mutate/protobuf.ts";
import type { Target } from "../target.ts";

const CHAIN_ID = "test-chain";

function streamFrom(
  chunks: Iterator<Uint8Array> | AsyncIterator<Uint8Array>,
  write: (bytes: Uint8Array) => void = () => {},
): ByteStream {
  return new ByteStream(async () => {
    const { done, value } = await chunks.next();
    if (done) throw new InvalidDataError("the connection was closed");
    return value;
  }, write);
}

/** An answer that passes must hold the very signatures that the key made. */
export const signerAnswer: Target = {
  runsPerSecond: 1500,
  prepare() {
    const [key] = testKeys(1) as [PrivateKey];
    const [blockId, extension] = [testBlockId("a"), utf8("extension")];
    const content = { type: "precommit", height: 5, round: 1, blockId, timestamp: 7n } as const;
    const vote = signVote(CHAIN_ID, key, testValidators([key]), { ...content, extension });
    const request = voteRequest(CHAIN_ID, key.publicKey, content, extension);
    const pubKey = publicKeyToProto(key.publicKey);
    const sums: Message["sum"][] = [
      { $case: "signedVoteResponse", value: { vote: voteToProto(vote), error: undefined } },
      {
        $case: "signedVoteResponse",
        value: { vote: undefined, error: { code: 1, description: "no" } },
      },
      { $case: "pubKeyResponse", value: { pubKey, error: undefined } },
    ];
    return async (random, tally) => {
      const sum = random.pick(sums);
      const answer = mutateProtobuf(random, Message.encode({ sum }).finish());
      const framed = new BinaryWriter().bytes(answer).finish();
      const sent = random.oneIn(5) ? mutateBytes(random, framed) : framed;
      await tally.attempt(InvalidDataError, async () => {
        const bytes = await streamFrom(random.chunks(sent).values()).readDelimited(() => 10_000);
        const body = required(decodeProto(Message, bytes, "the answer").sum, "its content");
        try {
          if (sum?.$case === "pubKeyResponse") return void readPublicKey(CHAIN_ID, body);
          const { timestamp, signature, extensionSignature } = request.read(body);
          assert(timestamp === vote.timestamp && equalBytes(signature, vote.signature));
          assert(equalBytes(extensionSignature, vote.extensionSignature));
        } catch (error) {
          throw error instanceof SignerUnavailable ? new InvalidDataError(error.message) : error;
        }
      });
    };
  },
};

/**
 * One of the signer's three writes is changed on its way. The node must refuse, or read what was
 * sent. Ephemeral keys are new in each run, which changes the bytes and not the edits.
 */
export const secretConnection: Target = {
  runsPerSecond: 40,
  prepare() {
    const [nodeKey, signerKey] = testKeys(2) as [PrivateKey, PrivateKey];
    return async (random, tally) => {
      const [toNode, toSigner] = [new PassThrough(), new PassThrough()];
      const [message, changedWrite] = [random.bytes(random.below(1500)), random.below(3)];
      let writes = 0;
      const signerWire = streamFrom(toSigner[Symbol.asyncIterator](), (bytes) => {
        const added = (): Uint8Array => concatBytes([bytes, mutateBytes(random, bytes)]);
        const change = (): Uint8Array => (random.oneIn(3) ? added() : mutateBytes(random, bytes));
        toNode.write(writes++ === changedWrite ? change() : bytes);
      });
      const nodeWire = streamFrom(toNode[Symbol.asyncIterator](), (bytes) => toSigner.write(bytes));
      const signing = shakeHands(signerWire, signerKey)
        .then(({ stream }) => stream.writeDelimited(message))
        .catch((error) => assert(error instanceof InvalidDataError, error))
        .finally(() => toNode.end());
      // Both may wait for more, until the caller's deadline. Nothing here takes a turn of the loop.
      setImmediate(() => toNode.end());
      await tally.attempt(InvalidDataError, async () => {
        const { stream, remoteKey } = await shakeHands(nodeWire, nodeKey);
        assert(equalBytes(remoteKey.bytes, signerKey.publicKey.bytes));
        assert(equalBytes(await stream.readDelimited(() => message.length), message));
      });
      toSigner.end();
      await signing;
    };
  },
};
