import { accessSync, constants, realpathSync } from "node:fs";
import { delimiter, join, relative } from "node:path";

/** The script that this process runs. */
export const OWN_SCRIPT: string = realpathSync(process.argv[1] ?? "");

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function findExecutable(name: string, alsoIn: readonly string[] = []): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter).filter(Boolean), ...alsoIn];
  const file = process.platform === "win32" ? `${name}.exe` : name;
  return folders.map((folder) => join(folder, file)).find(isExecutable);
}

function ownCommand(): string[] {
  const found = findExecutable("quorate");
  // npx and package scripts extend PATH for this process only, not for the user's shell.
  if (found && !found.includes("node_modules") && realpathSync(found) === OWN_SCRIPT) {
    return ["quorate"];
  }
  const nearby = relative(process.cwd(), OWN_SCRIPT);
  return ["node", nearby.startsWith("..") ? OWN_SCRIPT : nearby];
}

function quoteForShell(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function shellLine(...words: string[]): string {
  return words.map(quoteForShell).join(" ");
}

/** A line that runs this command when pasted, whether or not it is installed on PATH. */
export function commandLine(...args: string[]): string {
  return shellLine(...ownCommand(), ...args);
}
