import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

const madeOutsideTests: string[] = [];

function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

export function removeLeftovers(): void {
  madeOutsideTests.splice(0).forEach(remove);
}

// For a benchmark, or a test's child process. Under vitest, `setup.ts` does it after each file.
process.once("exit", removeLeftovers);

/** A new folder, removed when the test ends, or when the file does if no test is running. */
export function tempDir(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "quorate-")));
  try {
    onTestFinished(() => remove(folder));
  } catch {
    madeOutsideTests.push(folder);
  }
  return folder;
}
