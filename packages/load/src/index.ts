export { type Boundary, latestHeight } from "./block-follower.ts";
export type { LoadOptions, Pace } from "./generator.ts";
export { LoadError } from "./load-error.ts";
export { type LoadReport, type MeasureOptions, measureLoad, type Observer } from "./measure.ts";
export { RpcClient, reasonOf } from "./rpc-client.ts";
export { Transactions } from "./transactions.ts";
export { type Latency, percentile } from "./window.ts";
