import { utf8 } from "@quorate/crypto";
import { type ServiceContext, UserError } from "@quorate/runtime";
import { formatTime } from "@quorate/types";
import { BLANK_SIGNING_RECORD } from "./record.ts";

/** A key that comes from a secret meets an empty volume at its first start, and should only then. */
export async function beginRecordOfNewKey(context: ServiceContext): Promise<void> {
  const { config, disk, clock, logger } = context;
  const { privValidatorNewUntil: until, privValidatorStateFile: path } = config;
  if (until === undefined || (await disk.read(path)) !== undefined) return;
  if (clock.now() > until) {
    throw new UserError(
      `${disk.locate(path)} is missing, and priv_validator_new_until (${formatTime(until)}) has ` +
        "passed. If this key has never signed, set a later time. If it has, bring its record: " +
        "without that it could sign twice.",
    );
  }
  await disk.replace(path, utf8(BLANK_SIGNING_RECORD));
  logger.info("began a signing record for a new key");
}
