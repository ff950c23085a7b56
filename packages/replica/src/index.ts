export { AppConnection } from "./app/connection.ts";
export { hashGenesis } from "./app/handshake.ts";
export { INFO_REQUEST, initChainRequest } from "./app/requests.ts";
export { planRollback } from "./chain/rollback.ts";
export { ChainStore } from "./chain/store.ts";
export { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH } from "./chain/tables.ts";
export { startHomeReplica } from "./from-home.ts";
export { type Probe, probePeer } from "./probe.ts";
export { FileSigner } from "./signing/file-signer.ts";
export {
  BLANK_SIGNING_RECORD,
  parseSigningRecord,
} from "./signing/record.ts";
export type { Signer } from "./signing/signer.ts";
export { startNode } from "./start.ts";
export { WAL_PATH } from "./wal/log.ts";
