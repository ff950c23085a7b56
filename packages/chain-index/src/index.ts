export { Indexer } from "./indexer.ts";
export { encodedTxResults } from "./results.ts";
export { type Hit, lookUp, search } from "./search/search.ts";
export { INDEX_PATH, IndexStore } from "./store/index-store.ts";
export type { Kind } from "./store/layout.ts";
export { Refusal } from "./work.ts";
