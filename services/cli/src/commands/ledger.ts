import { Argument, Command, Option } from "commander";
import { clientCommand, modeOption } from "./client.ts";
import { explained, homeOption } from "./flags.ts";

const MAX_UINT64 = 2n ** 64n - 1n;

function bigNumberFlag(least: bigint): (text: string) => bigint {
  return explained((text) => {
    if (/^\d+$/.test(text) && BigInt(text) >= least && BigInt(text) <= MAX_UINT64)
      return BigInt(text);
    throw new Error(`expected a whole number from ${least} to ${MAX_UINT64}, in digits only`);
  });
}

const ACCOUNT = "an address, a key's name or a key file";

function amountArgument(): Argument {
  return new Argument("<amount>", "a whole number").argParser(bigNumberFlag(1n));
}

function withCommonFlags(command: Command): Command {
  return command.addOption(homeOption()).option("--json", "print the result as JSON");
}

function keysCommand(): Command {
  const keys = () => import("../ledger/keys.ts");
  const keyType = new Option("--key-type <type>", "the key's type");
  const subcommands = [
    new Command("add")
      .description("make a key, and save it as keys/NAME.json in the home")
      .argument("<name>", "letters, digits, - and _")
      .addOption(keyType.choices(["ed25519", "secp256k1"]).default("ed25519"))
      .action(async (name, flags) => (await keys()).addKey(name, flags)),
    new Command("show")
      .description("print a key's address")
      .argument("<key>", "a key's name or a key file")
      .action(async (key, flags) => (await keys()).showKey(key, flags)),
    new Command("list")
      .description("list the home's keys")
      .action(async (flags) => (await keys()).listKeys(flags)),
  ];
  const command = new Command("keys").description("make and show the keys of ledger accounts");
  for (const each of subcommands) command.addCommand(withCommonFlags(each));
  return command;
}

function signingCommand(name: string, description: string): Command {
  return clientCommand(name)
    .description(description)
    .requiredOption("--from <key>", "the key that signs and pays: its name or its file")
    .option("--fee <amount>", "the fee (default: the chain's least)", bigNumberFlag(0n))
    .option("--nonce <number>", "the nonce (default: the account's next)", bigNumberFlag(0n))
    .option("--chain-id <id>", "refuse to sign for any other chain")
    .addOption(modeOption());
}

function stakingCommand(name: string, description: string): Command {
  return signingCommand(name, description)
    .addArgument(amountArgument())
    .option(
      "--validator <validator>",
      "its key file, or its address if it has staked (default: the home's validator key)",
    );
}

/** The commands of the ledger application's users. */
export function ledgerCommands(): Command[] {
  const reads = () => import("../ledger/reads.ts");
  const writes = () => import("../ledger/writes.ts");
  const commands = [
    clientCommand("balance")
      .description("print a ledger account's balance")
      .argument("<account>", ACCOUNT)
      .action(async (account, flags) => (await reads()).showBalance(account, flags)),
    signingCommand("send", "send funds to a ledger account")
      .argument("<to>", ACCOUNT)
      .addArgument(amountArgument())
      .option("--new-account", "confirm an address that has no account yet")
      .action(async (to, amount, flags) => (await writes()).send(to, amount, flags)),
    stakingCommand("stake", "stake funds on a validator, which should be running").action(
      async (amount, flags) => (await writes()).stake(amount, flags),
    ),
    stakingCommand("unstake", "take stake back, after the unbonding delay").action(
      async (amount, flags) => (await writes()).unstake(amount, flags),
    ),
    clientCommand("stakes")
      .description("print the stake of each of the ledger's validators, or of one")
      .argument("[validator]", "its address or its key file")
      .action(async (validator, flags) => (await reads()).showStakes(validator, flags)),
  ];
  return [keysCommand(), ...commands.map(withCommonFlags)];
}
