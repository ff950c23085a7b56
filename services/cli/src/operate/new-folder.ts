import { mkdir, readdir, rename, rm, rmdir } from "node:fs/promises";
import { join } from "node:path";
import { UserError } from "@quorate/runtime";
import { createFolder, syncFolder } from "@quorate/storage";

const UNFINISHED = "unfinished";

/**
 * Fills a new or empty folder. Until `fill` is done everything is under `unfinished/`, and `config`
 * comes out last, so an interrupted run leaves no home.
 */
export async function fillNewFolder(
  out: string,
  fill: (staging: string) => Promise<void>,
): Promise<void> {
  await createFolder(out);
  const found = await readdir(out);
  if (found.length > 0) {
    const state = found.includes(UNFINISHED)
      ? "holds an unfinished run; delete it, or"
      : "is not empty, and nothing is ever overwritten;";
    throw new UserError(`--out: ${out} ${state} choose another folder`);
  }
  const staging = join(out, UNFINISHED);
  // Fails if another run has got here first.
  await mkdir(staging, { mode: 0o700 });
  try {
    await fill(staging);
  } catch (error) {
    await rm(staging, { recursive: true, force: true });
    throw error;
  }
  const names = await readdir(staging);
  for (const name of names.sort((a, b) => Number(a === "config") - Number(b === "config"))) {
    await rename(join(staging, name), join(out, name));
    await syncFolder(out);
  }
  await rmdir(staging);
  await syncFolder(out);
}
