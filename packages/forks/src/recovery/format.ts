// What the files of a recovery have in common.
import {
  check,
  checkLength,
  field,
  fromJson,
  MAX_VALIDATORS,
  type ValidatorJson,
  ValidatorSet,
  validatorSchema,
  validatorToJson,
} from "@quorate/types";
import type { z } from "zod";

const VERSION = 1;
const KINDS = ["plan", "signature", "certificate", "transactions"] as const;
export type FileKind = (typeof KINDS)[number];

export function formatOf(kind: FileKind): { format: string; version: number } {
  return { format: `quorate-recovery-${kind}`, version: VERSION };
}

export function checkFormat(json: unknown, kind: FileKind): void {
  const { format, version } = (json ?? {}) as { format?: unknown; version?: unknown };
  const found = KINDS.find((each) => formatOf(each).format === format);
  check(
    found === kind,
    `expected a recovery's ${kind} file${found ? `, but this is its ${found} file` : ""}`,
  );
  const number = fromJson(field.smallInteger(1, 2 ** 31 - 1), version, "version");
  check(
    number <= VERSION,
    `its format is version ${number}, and this release reads only up to ${VERSION}; upgrade Quorate`,
  );
}

export function sizedHex(length: number): z.ZodType<Uint8Array> {
  return field.hex.transform(
    field.checked((bytes) => {
      checkLength(bytes, length, "it");
      return bytes;
    }),
  );
}

export const validatorsSchema: z.ZodType<ValidatorSet> = field
  .list(validatorSchema, MAX_VALIDATORS)
  .transform(field.checked((validators) => ValidatorSet.of(validators)));

/** No hash covers priorities, so they are left at zero. */
export function validatorsToJson({ validators }: ValidatorSet): ValidatorJson[] {
  return validators.map((validator) => validatorToJson({ ...validator, priority: 0n }));
}
