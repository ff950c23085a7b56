// Half of the runs damage a file's bytes. The others change a record, and give it a right checksum.
import assert from "node:assert/strict";
import { concatBytes, sha256, toHex, utf8 } from "@quorate/crypto";
import { JournalFrame } from "@quorate/proto/mempool_journal";
import { Checkpoint } from "@quorate/proto/store";
import { encodeFrame } from "@quorate/replica/wal/frames";
import { WAL_PATH, WriteAheadLog } from "@quorate/replica/wal/log";
import { UserError } from "@quorate/runtime";
import { createMemoryDisk } from "@quorate/storage";
import { TestChain, testContext } from "@quorate/testkit";
import { JOURNAL_PATH, JournalFiles } from "@quorate/tx-pool/journal/files";
import { Journal } from "@quorate/tx-pool/journal/journal";
import { txKey, votesOf, voteToProto } from "@quorate/types";
import { mutateBytes } from "../mutate/bytes.ts";
import { mutateProtobuf } from "../mutate/protobuf.ts";
import type { Target } from "../target.ts";

/** A log that opens gives its first checkpoints without a gap, and can be continued. */
export const writeAheadLog: Target = {
  runsPerSecond: 1500,
  async prepare() {
    const { logger, disk: blank } = testContext();
    await WriteAheadLog.open(1, { disk: blank, logger });
    const header = (await blank.read(WAL_PATH)) as Uint8Array;
    const { commit, blockId } = new TestChain().addBlock();
    const checkpointAt = (round: number): Checkpoint => ({
      ...{ height: 1, round, step: 2, proposals: [], intent: { blockId } },
      ...{ locked: { value: "a", round }, valid: undefined },
      votes: votesOf(commit).slice(round).map(voteToProto),
    });
    const records = [0, 1, 2].map((round) => Checkpoint.encode(checkpointAt(round)).finish());
    const encoded = (checkpoints: Checkpoint[]): string[] =>
      checkpoints.map((each) => toHex(Checkpoint.encode(each).finish()));
    logger.level = "silent";
    return async (random, tally) => {
      const [isDamaged, edited] = [random.oneIn(2), random.pick(records)];
      const payloads = records.map((each) =>
        each === edited && !isDamaged ? mutateProtobuf(random, each) : each,
      );
      const file = concatBytes([header, ...payloads.map(encodeFrame)]);
      const ports = { disk: createMemoryDisk(), logger };
      await ports.disk.replace(WAL_PATH, isDamaged ? mutateBytes(random, file) : file);
      const opened = await tally.attempt(UserError, () => WriteAheadLog.open(1, ports));
      if (!opened) return;
      const read = encoded(opened.checkpoints);
      if (isDamaged) assert.deepEqual(read, records.slice(0, read.length).map(toHex));
      await opened.log.write(checkpointAt(3));
      const { checkpoints } = await WriteAheadLog.open(1, ports);
      assert.deepEqual(encoded(checkpoints), [...read, ...encoded([checkpointAt(3)])]);
    };
  },
};

/** Damage may lose transactions, with a warning, but invents none and never stops the start. */
export const mempoolJournal: Target = {
  runsPerSecond: 1500,
  prepare() {
    const [shared, path] = [testContext(), `${JOURNAL_PATH}/000000000001.log`];
    const txs = ["a=1", "b=2", "c=3"].map(utf8);
    const records = txs.map((tx, at) => {
      const dropped = [{ order: 10 + at, hash: sha256(Uint8Array.of(at)), reason: "expired" }];
      const kept = { keptTxs: [tx], keptOrders: [BigInt(at + 1)] };
      return JournalFrame.encode({
        cursor: at,
        committed: sha256(dropped[0]?.hash ?? tx),
        dropped,
        ...kept,
      }).finish();
    });
    const keptBy = (journal: Journal): string[] => journal.kept().map(({ key }) => key);
    return async (random, tally) => {
      const context = { ...shared, disk: createMemoryDisk() };
      const [isDamaged, edited] = [random.oneIn(2), random.pick(records)];
      const files = new JournalFiles(context.disk);
      for (const each of records) {
        await files.append(each === edited && !isDamaged ? mutateProtobuf(random, each) : each);
      }
      const file = (await context.disk.read(path)) as Uint8Array;
      if (isDamaged) await context.disk.replace(path, mutateBytes(random, file));
      const journal = await Journal.open(context).catch((error) => {
        assert(error instanceof UserError && /run a newer release/.test(error.message), error);
      });
      tally.count(journal !== undefined && shared.logs.length === 0);
      if (journal) {
        const kept = keptBy(journal);
        if (isDamaged) assert(kept.every((key) => txs.map(txKey).includes(key)));
        journal.keep(txKey(utf8("new")), utf8("new"));
        await journal.close();
        assert(!journal.isFailing, "the journal cannot be written");
        assert.deepEqual(keptBy(await Journal.open(context)), [...kept, txKey(utf8("new"))]);
      }
      shared.logs.length = 0;
    };
  },
};
