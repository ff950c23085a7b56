import { closeSync, ftruncateSync, mkdirSync, openSync, readFileSync, writeSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { tryLock } from "fs-native-extensions";
import { messageOf, UserError } from "./errors.ts";

const LOCK_PATH = "data/quorate.lock";

function openLockFile(file: string, home: string): number {
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    return openSync(file, "a+", 0o600);
  } catch (error) {
    throw new UserError(`cannot write in home ${home}: ${messageOf(error)}`);
  }
}

/**
 * Keeps every other process out of the home, whatever its name: a `node` and a `validator` that
 * shared one could sign twice. Returns a function that unlocks; so does any end of the process.
 */
export function lockHome(home: string, name: string): () => void {
  const file = resolve(home, LOCK_PATH);
  const fd = openLockFile(file, resolve(home));
  if (!tryLock(fd)) {
    closeSync(fd);
    const holder = readFileSync(file, "utf8").trim() || "another process";
    throw new UserError(`home ${resolve(home)} is already in use by ${holder}`);
  }
  ftruncateSync(fd);
  writeSync(fd, `process ${process.pid} (${name})\n`);
  let locked = true;
  // The file stays: were it removed, two processes could each lock a file of that name.
  return () => {
    if (locked) closeSync(fd);
    locked = false;
  };
}

/** The id of the process that last locked the home, as that process knows it. It may have ended. */
export function holderOfHome(home: string): number | undefined {
  try {
    const id = /^process (\d+)/.exec(readFileSync(resolve(home, LOCK_PATH), "utf8"))?.[1];
    return id === undefined ? undefined : Number(id);
  } catch {
    return undefined;
  }
}
