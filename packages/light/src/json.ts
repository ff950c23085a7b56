// Light blocks as files: `{ signed_header, validator_set, next_validator_set }` in RPC form.
import {
  field,
  fromJson,
  headerSchema,
  MAX_VALIDATORS,
  signedHeaderSchema,
  ValidatorSet,
  validatorSchema,
} from "@quorate/types";
import * as z from "zod";
import type { LightBlock } from "./light-block.ts";
import type { Step } from "./verifier.ts";

/** The length comes first, so that a long list of faults costs no memory. */
export const validatorListSchema = z
  .array(z.unknown())
  .max(MAX_VALIDATORS)
  .pipe(z.array(validatorSchema));

// The unread keys are those of the `validators` route, and of Go's and Rust's light blocks.
const setSchema = field.object({ validators: validatorListSchema }, [
  "block_height",
  "count",
  "total",
  "proposer",
  "total_voting_power",
]);
const trustedSchema = field.object(
  {
    signed_header: field.object({ header: headerSchema }, ["commit"]),
    next_validator_set: setSchema,
  },
  ["validator_set", "provider"],
);
const lightBlockSchema = field.object(
  {
    signed_header: signedHeaderSchema,
    validator_set: setSchema,
    next_validator_set: setSchema.nullish(),
  },
  ["provider"],
);

/** Reads only what a step needs of its trusted block. Throws `InvalidDataError`. */
export function trustedBlockFromJson(value: unknown): Step["trusted"] {
  const { signed_header, next_validator_set } = fromJson(trustedSchema, value, "trusted block");
  const nextValidators = ValidatorSet.of(next_validator_set.validators);
  return { header: signed_header.header, nextValidators };
}

/** Throws `InvalidDataError`. */
export function lightBlockFromJson(value: unknown): LightBlock {
  const block = fromJson(lightBlockSchema, value, "light block");
  // A step does not use the block's next set, so an empty one counts as left out.
  const next = block.next_validator_set?.validators ?? [];
  return {
    ...block.signed_header,
    validators: ValidatorSet.of(block.validator_set.validators),
    nextValidators: next.length > 0 ? ValidatorSet.of(next) : undefined,
  };
}
