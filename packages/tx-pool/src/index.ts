export { JOURNAL_PATH } from "./journal/files.ts";
export { rewindJournal } from "./journal/rewind.ts";
export { Mempool, type MempoolStats } from "./mempool.ts";
