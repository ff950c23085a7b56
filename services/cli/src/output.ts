// What a command prints may hold a remote node's or a file's text, so all of it leaves from here.
import { printable } from "@quorate/runtime";

export function print(text: string): void {
  console.log(printable(text));
}

export function printResult(flags: { readonly json?: boolean }, json: object, text: string): void {
  print(flags.json ? JSON.stringify(json) : text);
}

/** On standard error, for what is no part of the result. */
export function tell(text: string): void {
  console.error(printable(text));
}

export function warn(problem: string): void {
  tell(`warning: ${problem}`);
}
