// ABCI's results in RPC form. Only known fields pass, since Go would read `Code` as `code`.
import type { Event, TxResult, ValidatorUpdate } from "@quorate/proto/abci";
import type { ConsensusParams } from "@quorate/proto/types";
import { durationToProto, field, MAX_VALIDATORS } from "@quorate/types";
import * as z from "zod";

const { base64, int64, list, object, orElse, smallInteger, uint64 } = field;
const text = orElse(field.text, "");
const amount = orElse(int64, 0n);
const size = amount.transform(Number);

export const codeSchema = orElse(smallInteger(0, 2 ** 32 - 1), 0);

export const eventsSchema: z.ZodType<Event[]> = list(
  object({
    type: text,
    attributes: list(object({ key: text, value: text, index: orElse(z.boolean(), false) })),
  }),
);

export const txResultSchema: z.ZodType<TxResult> = object({
  code: codeSchema,
  data: base64,
  log: text,
  info: text,
  gas_wanted: amount,
  gas_used: amount,
  events: eventsSchema,
  codespace: text,
}).transform(({ gas_wanted: gasWanted, gas_used: gasUsed, ...rest }) => ({
  ...rest,
  gasWanted,
  gasUsed,
}));

export const validatorUpdatesSchema: z.ZodType<ValidatorUpdate[]> = list(
  object({
    pub_key: object({ Sum: object({ value: object({ ed25519: base64, secp256k1: base64 }) }) }),
    power: amount,
  }).transform(
    ({
      pub_key: {
        Sum: { value },
      },
      power,
    }): ValidatorUpdate => {
      const $case = value.ed25519.length > 0 ? "ed25519" : "secp256k1";
      return { pubKey: { sum: { $case, value: value[$case] } }, power };
    },
  ),
  2 * MAX_VALIDATORS,
);

export const paramUpdatesSchema: z.ZodType<ConsensusParams> = object({
  block: object({ max_bytes: size, max_gas: amount }).nullish(),
  evidence: object({
    max_age_num_blocks: amount,
    max_age_duration: amount,
    max_bytes: size,
  }).nullish(),
  validator: object({ pub_key_types: list(field.text) }).nullish(),
  version: object({ app: orElse(uint64, 0n) }).nullish(),
  abci: object({ vote_extensions_enable_height: amount }).nullish(),
}).transform(({ block, evidence, validator, version, abci }) => ({
  block: block ? { maxBytes: block.max_bytes, maxGas: block.max_gas } : undefined,
  evidence: evidence
    ? {
        maxAgeNumBlocks: evidence.max_age_num_blocks,
        maxAgeDuration: durationToProto(evidence.max_age_duration),
        maxBytes: evidence.max_bytes,
      }
    : undefined,
  validator: validator ? { pubKeyTypes: validator.pub_key_types } : undefined,
  version: version ?? undefined,
  abci: abci ? { voteExtensionsEnableHeight: abci.vote_extensions_enable_height } : undefined,
}));
