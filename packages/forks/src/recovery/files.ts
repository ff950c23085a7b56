import { toBase64, toHex } from "@quorate/crypto";
import {
  blockIdSchema,
  blockIdToJson,
  field,
  formatTime,
  fromJson,
  headerSchema,
  headerToJson,
  MAX_VALIDATORS,
  paramsSchema,
  paramsToJson,
  parseJsonFile,
} from "@quorate/types";
import * as z from "zod";
import { proofSchema, proofToJson } from "../audit/index.ts";
import type { Certificate } from "./certificate.ts";
import {
  checkFormat,
  type FileKind,
  formatOf,
  sizedHex,
  validatorsSchema,
  validatorsToJson,
} from "./format.ts";
import { MAX_BRANCHES, type Plan } from "./plan.ts";
import type { PlanSignature } from "./signature.ts";

const { object, list, text, count, hex, expecting } = field;

const planSchema: z.ZodType<Plan> = object({
  restart: object({
    chain_id: text,
    height: count,
    time: field.time,
    last_block_id: blockIdSchema,
    app_hash: hex,
    app_version: field.uint64,
    validators: validatorsSchema,
  }),
  removed: list(
    object({
      address: sizedHex(20),
      power: field.int64,
      reason: z.enum(["proven", "unjustified"], expecting("proven or unjustified")),
    }),
    MAX_VALIDATORS,
  ),
  consensus_params: paramsSchema,
  transactions: object({ hash: sizedHex(32), count }),
  branches: list(object({ first: headerSchema, tip: headerSchema }), MAX_BRANCHES),
  next_validators: validatorsSchema,
  proof: proofSchema,
}).transform(({ restart, consensus_params: params, next_validators: nextValidators, ...rest }) => ({
  ...rest,
  params,
  nextValidators,
  removesUnjustified: rest.removed.some(({ reason }) => reason === "unjustified"),
  restart: {
    chainId: restart.chain_id,
    height: restart.height,
    time: restart.time,
    lastBlockId: restart.last_block_id,
    appHash: restart.app_hash,
    appVersion: restart.app_version,
    validators: restart.validators,
  },
}));

function planToJson({ restart, ...plan }: Plan): object {
  return {
    restart: {
      chain_id: restart.chainId,
      height: String(restart.height),
      time: formatTime(restart.time),
      last_block_id: blockIdToJson(restart.lastBlockId),
      app_hash: toHex(restart.appHash),
      app_version: String(restart.appVersion),
      validators: validatorsToJson(restart.validators),
    },
    removed: plan.removed.map(({ address, power, reason }) => {
      return { address: toHex(address), power: String(power), reason };
    }),
    consensus_params: paramsToJson(plan.params),
    transactions: { hash: toHex(plan.transactions.hash), count: String(plan.transactions.count) },
    branches: plan.branches.map(({ first, tip }) => {
      return { first: headerToJson(first), tip: headerToJson(tip) };
    }),
    next_validators: validatorsToJson(plan.nextValidators),
    proof: proofToJson(plan.proof),
  };
}

const signatureSchema: z.ZodType<PlanSignature> = object({
  chain_id: text,
  plan_hash: sizedHex(32),
  address: sizedHex(20),
  signature: field.base64,
}).transform(({ chain_id: chainId, plan_hash: planHash, ...rest }) => {
  return { chainId, planHash, ...rest };
});

function signatureToJson({ chainId, planHash, address, signature }: PlanSignature): object {
  return {
    chain_id: chainId,
    plan_hash: toHex(planHash),
    address: toHex(address),
    signature: toBase64(signature),
  };
}

const certificateSchema: z.ZodType<Certificate> = object({
  signatures: list(signatureSchema, MAX_VALIDATORS),
  plan: planSchema,
});

function parseFile<Value>(kind: FileKind, schema: z.ZodType<Value>, fileText: string): Value {
  const json = parseJsonFile(fileText);
  checkFormat(json, kind);
  const { format: _format, version: _version, ...content } = json as Record<string, unknown>;
  return fromJson(schema, content, "");
}

function renderFile(kind: FileKind, json: object): string {
  return `${JSON.stringify({ ...formatOf(kind), ...json }, undefined, 2)}\n`;
}

/** Like the other parsers here, it checks the form only. */
export function parsePlan(fileText: string): Plan {
  return parseFile("plan", planSchema, fileText);
}

export function renderPlan(plan: Plan): string {
  return renderFile("plan", planToJson(plan));
}

export function parseSignature(fileText: string): PlanSignature {
  return parseFile("signature", signatureSchema, fileText);
}

export function renderSignature(signature: PlanSignature): string {
  return renderFile("signature", signatureToJson(signature));
}

export function parseCertificate(fileText: string): Certificate {
  return parseFile("certificate", certificateSchema, fileText);
}

export function renderCertificate({ plan, signatures }: Certificate): string {
  const json = { signatures: signatures.map(signatureToJson), plan: planToJson(plan) };
  return renderFile("certificate", json);
}
