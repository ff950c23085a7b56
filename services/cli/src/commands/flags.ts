import { homedir } from "node:os";
import { join } from "node:path";
import { messageOf, peerList } from "@quorate/runtime";
import { MAX_CHAIN_ID_BYTES } from "@quorate/types";
import { InvalidArgumentError, Option } from "commander";

/** Repeated here, since loading the applications would slow the start of every command. */
export const APP_NAMES: readonly string[] = ["kvstore", "ledger", "noop"];

export function appOption(): Option {
  return new Option("--app <name>", "the built-in application (default: kvstore)").choices(
    APP_NAMES,
  );
}

/** Commander puts the flag's name and its value before the message. */
export function explained<Value>(parse: (text: string) => Value): (text: string) => Value {
  return (text) => {
    try {
      return parse(text.trim());
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };
}

export function repeated<Value>(
  parse: (text: string) => Value,
): (text: string, earlier?: readonly Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export const chainIdFlag = explained((text) => {
  if (text !== "" && Buffer.byteLength(text) <= MAX_CHAIN_ID_BYTES) return text;
  throw new Error(`expected text of 1 to ${MAX_CHAIN_ID_BYTES} bytes`);
});

export const peersFlag = explained((text) => peerList.read(text, ""));

export function wholeNumberFlag(least: number, most: number): (text: string) => number {
  return explained((text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new Error(`expected a whole number from ${least} to ${most}`);
  });
}

/** An unset shell variable must not turn the working folder into a home. */
export function folderFlag(text: string): string {
  if (text === "") throw new InvalidArgumentError("expected the path of a folder");
  return text;
}

/** A container's user may have no entry in /etc/passwd. Docker then says "/" too. */
function userFolder(): string {
  try {
    return homedir();
  } catch {
    return "/";
  }
}

export function homeOption(): Option {
  return new Option("--home <dir>", "the folder with config/ and data/")
    .argParser(folderFlag)
    .default(
      process.env.QUORATE_HOME || join(userFolder(), ".quorate"),
      "$QUORATE_HOME, else ~/.quorate",
    );
}
