export { startHomeReplica } from "./from-home.ts";
export { type ReplicaPorts, startReplica } from "./replica.ts";
export { FileSigner } from "./signing/file-signer.ts";
export { BLANK_SIGNING_RECORD } from "./signing/record.ts";
export type { Signer } from "./signing/signer.ts";
