import {
  equalBytes,
  NO_BYTES,
  type ProofSpecName,
  provedValue,
  toHex,
  utf8,
} from "@quorate/crypto";
import { CommitmentProof } from "@quorate/proto/ics23";
import { check, decodeProto, field, fromJson, required, withFieldLimit } from "@quorate/types";
import { LightClientError, ProviderError } from "../errors.ts";
import { quote } from "../rpc/reply.ts";
import { examined, latestProvable, type Prover } from "./prover.ts";
import { codeSchema } from "./result-schemas.ts";

export interface StateQuery {
  /** Empty, `/key` or `/store` for a chain with one tree. `/store/NAME/key` for the Cosmos SDK. */
  readonly path?: string | undefined;
  /** The query's `data`. */
  readonly key: Uint8Array;
  /** By default, the highest that a header proves. */
  readonly height?: number | undefined;
  /** The kind of tree that holds the key. Without it, either `iavl` or `simple`. */
  readonly spec?: ProofSpecName | undefined;
}

export interface ProofStep {
  readonly type: string;
  readonly key: Uint8Array;
  readonly data: Uint8Array;
}

export interface ProvedValue {
  /** The state is that after this block. */
  readonly height: number;
  /** Undefined if the key is proved absent. */
  readonly value: Uint8Array | undefined;
  /** From the key's tree up to the application's hash. */
  readonly proof: readonly ProofStep[];
  /** The application's words, which nothing proves. */
  readonly log: string;
}

/** One tree on the way from the key to the application's hash. */
interface Level {
  readonly key: Uint8Array;
  readonly specs: readonly ProofSpecName[];
}

const ONE_TREE_PATHS = ["", "/key", "/store"];
const STORE_PATH = /^\/?store\/([^/]+)\/key$/;
/** Two paths of 256 nodes, with four fields to a node. */
const proofCodec = withFieldLimit(CommitmentProof, 2200);

const { base64, count, list, object, orElse, text } = field;
const stepsSchema = object({ ops: list(object({ type: text, key: base64, data: base64 }), 8) });
const answerSchema = object({
  response: object({
    code: codeSchema,
    log: orElse(text, ""),
    key: base64,
    value: base64,
    proofOps: stepsSchema.nullish(),
    height: orElse(count, 0),
  }),
});

/**
 * The question alone fixes the levels. A prover that could stop at the Cosmos SDK's tree of stores
 * would prove any key absent, and one that could go deeper would read a value as a tree's root.
 */
function levelsOf({ path = "", key, spec }: StateQuery): Level[] {
  if (key.length === 0) throw new LightClientError("no proof exists for an empty key");
  const own: Level = { key, specs: spec ? [spec] : ["iavl", "simple"] };
  if (ONE_TREE_PATHS.includes(path)) return [own];
  const store = STORE_PATH.exec(path)?.[1];
  if (store !== undefined) return [own, { key: utf8(store), specs: ["simple"] }];
  throw new LightClientError(
    `no proof exists for the path "${quote(path)}"; use none, /key, /store or /store/NAME/key`,
  );
}

function readStep(step: ProofStep, { key, specs }: Level, root: Uint8Array): Proved {
  const spec = specs.find((name) => step.type === `ics23:${name}`);
  const expected = specs.map((name) => `ics23:${name}`).join(" or ");
  check(spec !== undefined, `the proof has type "${quote(step.type)}", expected ${expected}`);
  check(equalBytes(step.key, key), "the proof is for another key");
  const proof = decodeProto(proofCodec, step.data, "the proof");
  // Encoded afresh, without any field that was not read.
  const data = CommitmentProof.encode(proof).finish();
  return { value: provedValue(proof, spec, root, key), step: { type: step.type, key, data } };
}

interface Proved {
  readonly value: Uint8Array | undefined;
  readonly step: ProofStep;
}

/** The state after a block is proved by the header that follows it. */
export async function readValue(prover: Prover, query: StateQuery): Promise<ProvedValue> {
  const levels = levelsOf(query);
  const height = query.height ?? (await latestProvable(prover));
  const { appHash } = (await prover.blockAfter(height)).header;
  const params = {
    path: query.path ?? "",
    data: toHex(query.key),
    height: `${height}`,
    prove: true,
  };
  const answer = await prover.ask("abci_query", params);
  const { response } = examined(answer, (result) => fromJson(answerSchema, result, "result"));
  const { code, log, key, proofOps } = response;
  if (code !== 0) {
    throw new ProviderError(
      `${answer.provider} gave the application's error ${code}, and no proof: ${quote(log)}`,
    );
  }
  return examined(answer, () => {
    check(response.height === height, `it is for height ${response.height}, not ${height}`);
    check(key.length === 0 || equalBytes(key, query.key), "it is for another key");
    const steps = proofOps?.ops ?? [];
    check(steps.length > 0, "it has no proof");
    const depth = `the proof has ${steps.length} levels, but the path needs ${levels.length}`;
    check(steps.length === levels.length, depth);

    const proof: ProofStep[] = [];
    let value: Uint8Array | undefined = appHash;
    for (let index = levels.length - 1; index >= 0; index--) {
      const root = required(value, "the store");
      const proved = readStep(steps[index] as ProofStep, levels[index] as Level, root);
      proof.unshift(proved.step);
      value = proved.value;
    }
    check(equalBytes(response.value, value ?? NO_BYTES), "its value is not the proved one");
    return { height, value, proof, log };
  });
}
