import { verifyProof } from "@quorate/forks/audit";
import type { RpcProvider } from "@quorate/light";
import { readUserFile, UserError } from "@quorate/runtime";
import {
  check,
  equalBlockIds,
  field,
  fromJson,
  type Header,
  InvalidDataError,
  MAX_VALIDATORS,
  parseJsonFile,
  type SignedHeader,
  signedHeaderSchema,
  type Validator,
  ValidatorSet,
  validatorSchema,
} from "@quorate/types";
import { z } from "zod";
import { mismatch } from "./committee.ts";
import type { FoundFork } from "./find-fork.ts";
import { checkCommitIsFor } from "./first-difference.ts";
import { blaming } from "./gateways.ts";
import { type Warn, warnOfFault } from "./survey.ts";

const envelopeSchema = z.object({ result: z.unknown().optional(), error: z.unknown().optional() });
const commitSchema = field.object({ signed_header: signedHeaderSchema }, ["canonical"]);
const pageSchema = field.object({ validators: field.list(validatorSchema, MAX_VALIDATORS) }, [
  "block_height",
  "count",
  "total",
]);

function naming<Result>(part: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw error instanceof InvalidDataError ? new UserError(`${part}: ${error.message}`) : error;
  }
}

/** An RPC result, with or without its envelope. */
function resultOf<Result>(text: string, schema: z.ZodType<Result>): Result {
  const json = parseJsonFile(text);
  const { result, error } = envelopeSchema.safeParse(json).data ?? {};
  check(!error, "it holds a node's error, and no result");
  return fromJson(schema, result ?? json, result ? "result" : "");
}

function readCommit(file: string): SignedHeader {
  return readUserFile(file, (text) => {
    const { signed_header: signed } = resultOf(text, commitSchema);
    checkCommitIsFor(signed);
    return signed;
  });
}

function checkNamedBy(header: Header, set: ValidatorSet): ValidatorSet {
  const problem = mismatch({ chainId: header.chainId, validatorsHash: set.hash }, header);
  check(problem === undefined, `found ${problem} as the headers say; is a page missing?`);
  return set;
}

export interface ValidatorSources {
  /** The pages of `/validators`. */
  readonly files: readonly string[];
  readonly gateways: readonly RpcProvider[];
  readonly warn: Warn;
}

async function validatorsOf(header: Header, sources: ValidatorSources): Promise<ValidatorSet> {
  const validators: Validator[] = [];
  for (const file of sources.files) {
    const page = readUserFile(file, (text) => resultOf(text, pageSchema));
    if (page.validators.length === 0) throw new UserError(`${file}: it lists no validators`);
    validators.push(...page.validators);
  }
  if (validators.length > 0) {
    return naming("--validators", () => checkNamedBy(header, ValidatorSet.of(validators)));
  }
  for (const gateway of sources.gateways) {
    const set = await blaming(gateway, "validators", async () =>
      checkNamedBy(header, await gateway.validators(header.height)),
    ).catch(warnOfFault(sources.warn));
    if (set) return set;
  }
  throw new UserError(
    `the validators of height ${header.height} are needed: give --validators, or a --gateway that has them`,
  );
}

export async function readCommitFiles(
  files: readonly [string, string],
  sources: ValidatorSources,
): Promise<FoundFork> {
  const [one, other] = [readCommit(files[0]), readCommit(files[1])];
  const { chainId, height } = one.header;
  const problem =
    other.header.height === height
      ? mismatch(other.header, one.header)
      : `height ${other.header.height}, not ${height}`;
  if (problem) throw new UserError(`${files[1]} is of ${problem} as ${files[0]} is`);
  const validators = await validatorsOf(one.header, sources);
  const fork = { chainId, height, validators, commits: [one.commit, other.commit] as const };
  naming(files.join(" and "), () => verifyProof({ fork, polkas: [] }));
  return { fork, isFirst: equalBlockIds(one.header.lastBlockId, other.header.lastBlockId) };
}
