import type { Target } from "../target.ts";
import { abciAnswers } from "./abci-answers.ts";
import { bakerMessages } from "./baker.ts";
import { genesis, jsonDocument } from "./documents.ts";
import { forkProof, recoveryCertificate } from "./fork-files.ts";
import { abciFraming, linkFraming } from "./framing.ts";
import { rpcBody, rpcUrl } from "./json-rpc.ts";
import { lightAnswers } from "./light-answers.ts";
import { mempoolJournal, writeAheadLog } from "./logs.ts";
import { peerExchange } from "./peer-exchange.ts";
import { blockSync, gossip, stateSync } from "./peers.ts";
import { proposedBlock } from "./proposed-block.ts";
import { secretConnection, signerAnswer } from "./signer.ts";
import { duration, query, time } from "./texts.ts";
import { ics23Proof, merkleProof } from "./tree-proofs.ts";

export const TARGETS: Readonly<Record<string, Target>> = {
  query,
  time,
  duration,
  "json-document": jsonDocument,
  genesis,
  "rpc-body": rpcBody,
  "rpc-url": rpcUrl,
  "abci-framing": abciFraming,
  "abci-answers": abciAnswers,
  "light-answers": lightAnswers,
  "peer-exchange": peerExchange,
  "link-framing": linkFraming,
  "signer-answer": signerAnswer,
  "secret-connection": secretConnection,
  "write-ahead-log": writeAheadLog,
  "mempool-journal": mempoolJournal,
  "merkle-proof": merkleProof,
  "ics23-proof": ics23Proof,
  "fork-proof": forkProof,
  "recovery-certificate": recoveryCertificate,
  gossip,
  "block-sync": blockSync,
  "state-sync": stateSync,
  "proposed-block": proposedBlock,
  "baker-messages": bakerMessages,
};
