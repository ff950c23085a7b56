import { type ServiceContext, UserError } from "@quorate/runtime";
import { JOURNAL_PATH } from "./files.ts";
import { Journal } from "./journal.ts";

/** Has a stopped mempool forget the blocks above a height. Gives the number of pending transactions. */
export async function rewindJournal(
  context: Pick<ServiceContext, "config" | "disk" | "logger">,
  height: number,
): Promise<number> {
  const journal = await Journal.open(context);
  journal.cursor = Math.min(journal.cursor, height);
  await journal.close();
  if (journal.isFailing)
    throw new UserError(`cannot write in ${context.disk.locate(JOURNAL_PATH)}`);
  return journal.kept().length;
}
