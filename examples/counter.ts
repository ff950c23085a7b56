// Counts upwards: each transaction must be the next number. docs/applications.md explains it.
//   npx tsx counter.ts node HOME       runs a node with the application inside it
//   npx tsx counter.ts serve ADDRESS   serves it to `quorate node --proxy-app ADDRESS`
import { createHash } from "node:crypto";
import { type Application, runNode, serveApplication } from "quorate";

// It keeps nothing on disk, so each start replays the chain to it.
let committed = { height: 0, count: 0 };
let finalized = committed;

const hashOf = (count: number) => createHash("sha256").update(String(count)).digest();
const numberIn = (tx: Uint8Array) => Number(Buffer.from(tx).toString());

const counter: Application = {
  info: () => ({ lastBlockHeight: committed.height, lastBlockAppHash: hashOf(committed.count) }),
  initChain: () => ({ appHash: hashOf(0) }),
  query: () => ({ height: committed.height, value: Buffer.from(String(committed.count)) }),
  checkTx: ({ tx }) => (numberIn(tx) > committed.count ? {} : { code: 1, log: "count higher" }),
  finalizeBlock({ height, txs }) {
    let { count } = committed;
    const txResults = txs.map((tx) => {
      if (numberIn(tx) !== count + 1) return { code: 1, log: `expected ${count + 1}` };
      count++;
      return {};
    });
    finalized = { height, count };
    return { txResults, appHash: hashOf(count) };
  },
  commit() {
    committed = finalized;
  },
};

const [mode, place = ""] = process.argv.slice(2);
if (mode === "node") await runNode(counter, { home: place });
else await serveApplication(counter, { address: place || undefined });
