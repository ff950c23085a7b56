export { refusalsIn } from "./answers.ts";
export { type Boundary, latestHeight } from "./block-follower.ts";
export type { Pace } from "./generator.ts";
export { LoadError } from "./load-error.ts";
export { type LoadReport, measureLoad } from "./measure.ts";
export { RpcClient } from "./rpc-client.ts";
export { Transactions } from "./transactions.ts";
export { type Latency, percentile } from "./window.ts";
