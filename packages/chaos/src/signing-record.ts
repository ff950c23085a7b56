import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fromHex, toHex } from "@quorate/crypto";
import { z } from "zod";
import type { Member } from "./devnet.ts";
import { type Signing, STEPS } from "./history.ts";
import { heightSchema } from "./rpc.ts";

const recordSchema = z.object({
  height: heightSchema,
  round: z.int(),
  step: z.int(),
  signbytes: z.string().nullish(),
});

/** A blank record reads as height 0. A missing or torn one throws. */
export function readSigningRecord({ name, home }: Member): Signing {
  const file = join(home, "data/priv_validator_state.json");
  try {
    const { step, signbytes, ...place } = recordSchema.parse(
      JSON.parse(readFileSync(file, "utf8")),
    );
    const signBytes = toHex(fromHex(signbytes ?? ""));
    return {
      source: "record",
      signer: name,
      ...place,
      step: STEPS[step - 1] ?? "proposal",
      signBytes,
    };
  } catch (cause) {
    throw new Error(`${file} is no signing record: ${cause}`, { cause });
  }
}
