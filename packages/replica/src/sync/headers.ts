import { Headers, type KeptHeader } from "@quorate/proto/sync";
import { check, decodeProto, withFieldLimit } from "@quorate/types";
import type { Asker, Terms } from "./asker.ts";

/** Room for a full answer, and then for two heights with the largest sets and much evidence. */
export const MAX_HEADERS_BYTES = 12 * 1024 * 1024;
/** More than that many bytes of real headers have. */
export const MAX_HEADERS_FIELDS = 1_000_000;

const HEADERS = withFieldLimit(Headers, MAX_HEADERS_FIELDS);

/** The headers from `height` downwards, unverified. Throws `InvalidDataError` on a malformed answer. */
export async function askForHeaders(
  asker: Asker,
  height: number,
  count: number,
  terms: Omit<Terms, "maxBytes">,
): Promise<KeptHeader[]> {
  const bytes = await asker.ask(
    { $case: "headers", value: { height, count } },
    { ...terms, maxBytes: MAX_HEADERS_BYTES },
  );
  if (!bytes) return [];
  const { headers } = decodeProto(HEADERS, bytes, "a list of headers");
  // It would count as an answer, so the same question would follow at once.
  check(headers.length > 0, "a list of headers is empty");
  return headers.slice(0, count);
}
