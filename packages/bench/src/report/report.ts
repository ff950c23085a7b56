import { TXS_PER_BLOCK } from "../catch-up/chain.ts";
import type { Settings } from "../plan.ts";
import type { Results } from "../results.ts";
import { LEAST_BLOCKS, SAMPLES_PER_SECOND, SETTLE_SECONDS } from "../run.ts";
import type { Target } from "./targets.ts";

/** What `--json` prints. */
export interface Report extends Results {
  readonly hardware: string;
  readonly cometbftVersion: string | undefined;
  readonly settings: Settings;
  readonly targets: readonly Target[];
  readonly notes: readonly string[];
}

export const METHOD = [
  "Throughput counts what blocks contain, between two moments at which a new block was seen.",
  `A measurement lasts for at least ${LEAST_BLOCKS} blocks, up to three times its stated length.`,
  `A network's later measurements follow at most ${SETTLE_SECONDS.latency} s of their own load, ` +
    `${SETTLE_SECONDS.overload} s when overloaded, and ${SETTLE_SECONDS.frozen} s when frozen. ` +
    "The frozen one is half as long again.",
  "The floor and CometBFT with its defaults, on which no target rests, are run once.",
  `Latency is taken at a fixed rate, whatever the answers. Of that rate, ${SAMPLES_PER_SECOND} ` +
    "a second go by `broadcast_tx_commit`, timed from the moment at which each was due.",
  "CPU is that of all the network's processes. The load generator shares their cores.",
  "Peak memory is the largest process's VmHWM since it started, which counts mapped files. " +
    "The anonymous peak is sampled.",
  "Bytes from peers are the kernel's counts for the sockets between nodes, at the node that " +
    "received the most. Each node also gets a quarter of the transactions from clients.",
  `Block sync is from one peer, over \`noop\` blocks of four validators and ${TXS_PER_BLOCK} ` +
    "transactions. The waits to start and to join consensus are not counted.",
  "The floor is four processes that take the same JSON-RPC, hash each transaction, send it to " +
    "the other three, and sync it to disk.",
];

export const DIFFERENCES = [
  "Both engines sync to disk and check signatures, and the process that serves RPC keeps an index.",
  "CometBFT's defaults are changed only to admit the same batches and latency samples.",
  "Tuned CometBFT neither rechecks nor gossips transactions, but for its sentries. Quorate does both.",
  "CometBFT's `kvstore` is a map in memory, and has six attributes of each transaction indexed, " +
    "one of them its whole value. Quorate's is a Merkle tree on disk, and has one indexed.",
  "Quorate's figures include the devnet's light client and supervisor.",
];
