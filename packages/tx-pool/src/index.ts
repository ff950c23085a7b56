export { JOURNAL_PATH } from "./journal/files.ts";
export { Mempool, type MempoolStats } from "./mempool.ts";
