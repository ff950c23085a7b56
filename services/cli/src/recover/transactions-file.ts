import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { equalBytes, toHex } from "@quorate/crypto";
import {
  type Plan,
  type PlanFacts,
  TransactionsReader,
  TransactionsWriter,
} from "@quorate/forks/recovery";
import { encodingOf, faultIn } from "@quorate/runtime";
import { createFolder, syncFolder } from "@quorate/storage";
import { type Block, check, InvalidDataError, MAX_BLOCK_BYTES } from "@quorate/types";

/** The largest block as one transaction, in base64. */
const MAX_LINE_LENGTH = Math.ceil(MAX_BLOCK_BYTES * 1.4);

/** The name comes from the hash, so a plan cannot point at any other file. */
export function transactionsBeside(file: string, { hash }: Plan["transactions"]): string {
  return join(dirname(file), `recovery-transactions-${toHex(hash).slice(0, 16)}.jsonl`);
}

/** Holds one block at a time. The file gets its name only once it is whole. */
export async function writeTransactions(
  planFile: string,
  blocks: AsyncIterable<Block>,
): Promise<PlanFacts["transactions"]> {
  const folder = dirname(resolve(planFile));
  await createFolder(folder);
  const unfinished = join(folder, `recovery-transactions.${process.pid}.unfinished`);
  const [writer, digest] = [new TransactionsWriter(), createHash("sha256")];
  const handle = await open(unfinished, "w");
  const append = (lines: Iterable<string>): Promise<void> => {
    const text = `${[...lines].join("\n")}\n`;
    digest.update(text);
    return handle.appendFile(text);
  };
  try {
    await append([writer.firstLine]);
    for await (const { header, txs } of blocks) await append(writer.linesOf(header, txs));
    await handle.sync();
    await handle.close();
    const transactions = { hash: new Uint8Array(digest.digest()), count: writer.count };
    await rename(unfinished, transactionsBeside(planFile, transactions));
    await syncFolder(folder);
    return transactions;
  } finally {
    await handle.close();
    await rm(unfinished, { force: true });
  }
}

async function* linesOf(file: string): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = "";
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    const [first, ...others] = decoder.decode(chunk, { stream: true }).split(/[\r\n]/);
    rest += first;
    check(rest.length <= MAX_LINE_LENGTH, "a line is longer than any transaction");
    for (const next of others) {
      yield rest;
      rest = next;
    }
  }
  yield rest + (decoder?.decode() ?? "");
}

/** Throws at the end, if not before, unless it is the plan's. Line ends and encoding are free. */
export async function* readTransactions(file: string, plan: Plan): AsyncGenerator<Uint8Array> {
  const [reader, digest] = [new TransactionsReader(plan), createHash("sha256")];
  let number = 0;
  try {
    for await (const spaced of linesOf(file)) {
      const line = spaced.trim();
      if (line === "") continue;
      number++;
      digest.update(`${line}\n`);
      const tx = reader.read(line);
      if (tx) yield tx;
    }
    number = 0;
    reader.finish();
    check(equalBytes(digest.digest(), plan.transactions.hash), "its hash is not the plan's");
  } catch (error) {
    const isInLine = error instanceof InvalidDataError && number > 0;
    throw faultIn(isInLine ? `${file}: line ${number}` : file, error);
  }
}

export async function checkTransactions(file: string, plan: Plan): Promise<void> {
  for await (const _ of readTransactions(file, plan));
}
