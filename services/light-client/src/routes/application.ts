import { NO_BYTES } from "@quorate/crypto";
import { examined, latestProvable, type Prover, readValue } from "@quorate/light";
import { checkHeight, infoJson, param, queryJson, type Routes, route } from "@quorate/rpc";
import type { LightConfig } from "@quorate/runtime";
import { field, fromJson } from "@quorate/types";

const text = field.orElse(field.text, "");
const infoSchema = field.object({ response: field.object({ data: text, version: text }) });

export function applicationRoutes(prover: Prover, { proofSpec: spec }: LightConfig): Routes {
  return {
    abci_info: route({
      async handle() {
        const answer = await prover.ask("abci_info", {});
        const { response } = examined(answer, (result) => fromJson(infoSchema, result, "result"));
        const lastBlockHeight = await latestProvable(prover);
        const { appHash, version } = (await prover.blockAfter(lastBlockHeight)).header;
        const proved = { lastBlockHeight, lastBlockAppHash: appHash, appVersion: version.app };
        return { response: infoJson({ ...response, ...proved }) };
      },
    }),
    abci_query: route({
      params: { path: param.text, data: param.hex, height: param.integer, prove: param.boolean },
      async handle({ path, data: key = NO_BYTES, height: asked, prove }) {
        const query = { path, key, spec, height: checkHeight(asked || undefined) };
        const { height, value = NO_BYTES, log, proof } = await readValue(prover, query);
        const proofOps = prove ? { ops: [...proof] } : undefined;
        const blank = { code: 0, info: "", index: 0n, codespace: "" };
        return { response: queryJson({ ...blank, log, key, value, proofOps, height }) };
      },
    }),
  };
}
