import { accessSync, constants, statSync } from "node:fs";
import { dirname } from "node:path";
import { messageOf, UserError } from "@quorate/runtime";
import { printResult } from "../output.ts";

interface Listed {
  readonly name: string;
  readonly summary: string;
}

export function printList<Item extends Listed>(
  items: readonly Item[],
  { json }: { readonly json?: boolean },
  noteOf: (item: Item) => string = () => "",
): void {
  const width = Math.max(...items.map(({ name }) => name.length));
  const lines = items.map((item) => `${item.name.padEnd(width)}  ${item.summary}${noteOf(item)}`);
  printResult({ json }, items, lines.join("\n"));
}

/** Hours of runs must not end in a page that cannot be saved. */
export function requireWritablePage(file: string): void {
  try {
    const found = statSync(file, { throwIfNoEntry: false });
    if (file === "" || file.endsWith("/") || found?.isDirectory()) {
      throw new Error("expected the path of a file");
    }
    accessSync(found ? file : dirname(file), constants.W_OK);
  } catch (error) {
    throw new UserError(`--html ${JSON.stringify(file)} cannot be written: ${messageOf(error)}`);
  }
}
