export { Mempool, type MempoolStats } from "./mempool.ts";
