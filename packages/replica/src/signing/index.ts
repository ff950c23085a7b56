// What it takes to write another `Signer`.
export { FileSigner } from "./file-signer.ts";
export { beginRecordOfNewKey } from "./new-key.ts";
export { readSigningRecord, renderSigningRecord, type SigningRecord } from "./record.ts";
export { repeatSigned, type SigningRequest } from "./repeat.ts";
export { blankRecordFor, chainOfRecord, requireNoLaterRecord } from "./revision.ts";
export {
  comparePositions,
  type LastSigned,
  refuseStrayExtension,
  type Signer,
  SignerUnavailable,
  SigningRefused,
  type VoteSignatures,
} from "./signer.ts";
