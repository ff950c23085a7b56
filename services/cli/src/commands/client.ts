import { Command, Option } from "commander";
import type { QueryFlags, TxFlags } from "./client-calls.ts";
import { explained } from "./flags.ts";

export const LOCAL_NODE = "http://127.0.0.1:26657";

const REFUSAL = "A non-zero code from the application fails the command, which prints its log.";
const UNVERIFIED = `A key without a value prints nothing, says so on standard error, and is no failure.
The answer is the node's word, and is not verified.`;

export const nodeFlag = explained((text) => {
  const address = text.replace(/^tcp:\/\//i, "");
  const url = address.includes("://") ? address : `http://${address}`;
  if (/^https?:/i.test(url) && URL.canParse(url)) return new URL(url);
  throw new Error(`expected a URL such as ${LOCAL_NODE}`);
});

export function clientCommand(name: string): Command {
  const node = new Option("--node <url>", "the RPC address of a gateway");
  return new Command(name).addOption(
    node.argParser(nodeFlag).default(nodeFlag(LOCAL_NODE), LOCAL_NODE),
  );
}

export function modeOption(): Option {
  return new Option("--mode <mode>", "wait for the block, for the check, or for neither")
    .choices(["commit", "sync", "async"])
    .default("commit");
}

export function txCommand(): Command {
  return clientCommand("tx")
    .description("send a transaction")
    .argument("<text>", "the transaction, such as name=satoshi")
    .addOption(modeOption())
    .option("--hex", "the transaction is given in hex")
    .option("--json", "print the node's answer as JSON")
    .addHelpText("after", `\n${REFUSAL}`)
    .action(async (text: string, flags: TxFlags) => {
      const { sendTx } = await import("./client-calls.ts");
      await sendTx(text, flags);
    });
}

export function queryCommand(): Command {
  return clientCommand("query")
    .description("ask the application for a key's value")
    .argument("<key>", "the query's data")
    .option("--path <path>", "the query's path, for applications that use one")
    .option("--hex", "the key is given, and the value printed, in hex")
    .option("--json", "print the node's answer as JSON")
    .addHelpText("after", `\n${REFUSAL}\n${UNVERIFIED}`)
    .action(async (key: string, flags: QueryFlags) => {
      const { query } = await import("./client-calls.ts");
      await query(key, flags);
    });
}
