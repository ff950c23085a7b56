import {
  type CommitJson,
  check,
  commitSchema,
  commitToJson,
  field,
  MAX_VALIDATORS,
  type ValidatorJson,
  ValidatorSet,
  validatorSchema,
  validatorToJson,
} from "@quorate/types";
import type { z } from "zod";
import type { Fork } from "./fork.ts";

export interface ForkJson {
  chain_id: string;
  height: string;
  validators: ValidatorJson[];
  commits: CommitJson[];
}

export function forkToJson({ chainId, height, validators, commits }: Fork): ForkJson {
  return {
    chain_id: chainId,
    height: String(height),
    validators: validators.validators.map(validatorToJson),
    commits: commits.map(commitToJson),
  };
}

/** Checks the form only. */
export const forkSchema: z.ZodType<Fork> = field
  .object({
    chain_id: field.text,
    height: field.count,
    validators: field.list(validatorSchema, MAX_VALIDATORS),
    commits: field.list(commitSchema, 2),
  })
  .transform(
    field.checked(({ chain_id: chainId, height, validators, commits: [first, second] }) => {
      check(first !== undefined && second !== undefined, "expected two commits");
      const commits = [first, second] as const;
      return { chainId, height, validators: ValidatorSet.of(validators), commits };
    }),
  );
