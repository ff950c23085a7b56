// What it takes to read the ledger's state and to sign its transactions.
export { publicKeyOf } from "./members.ts";
export { canonicalJson, NEW_ACCOUNT, type Slot, slots } from "./records.ts";
export { type Action, signTransaction, stakeAction } from "./transaction.ts";
