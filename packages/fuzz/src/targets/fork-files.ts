import assert from "node:assert/strict";
import { toHex } from "@quorate/crypto";
import { parseProof, renderProof, verifyProof } from "@quorate/forks/audit";
import {
  makePlan,
  parseCertificate,
  planHash,
  renderCertificate,
  signPlan,
  verifyCertificate,
} from "@quorate/forks/recovery";
import { partedChains } from "@quorate/testkit";
import { InvalidDataError } from "@quorate/types";
import { mutateJson } from "../mutate/json.ts";
import type { Target } from "../target.ts";

/** No edit may prove the guilt of a validator that the original does not. */
export const forkProof: Target = {
  runsPerSecond: 400,
  prepare() {
    const proofs = [false, true].map((amnesia) => partedChains({ amnesia }).facts.proof);
    const cases = proofs.map((proof) => ({ text: renderProof(proof), ...verifyProof(proof) }));
    return async (random, tally) => {
      const valid = random.pick(cases);
      const text = mutateJson(random, valid.text);
      const verdict = await tally.attempt(InvalidDataError, () => verifyProof(parseProof(text)));
      if (!verdict) return;
      const guilty = valid.proven.map(({ address }) => toHex(address));
      assert(verdict.proven.every(({ address }) => guilty.includes(toHex(address))));
      assert.deepEqual(verifyProof(parseProof(renderProof(parseProof(text)))), verdict);
    };
  },
};

/** An edit that passes must leave the restart as it was signed. */
export const recoveryCertificate: Target = {
  runsPerSecond: 200,
  prepare() {
    const { facts, survivors } = partedChains();
    const made = makePlan(facts);
    const signatures = survivors.map((key) => signPlan(made, key));
    const valid = renderCertificate({ plan: made, signatures });
    const signed = parseCertificate(valid).plan;
    return async (random, tally) => {
      const text = mutateJson(random, valid);
      const certificate = await tally.attempt(InvalidDataError, () => {
        const parsed = parseCertificate(text);
        verifyCertificate(parsed);
        return parsed;
      });
      if (!certificate) return;
      const { plan } = parseCertificate(renderCertificate(certificate));
      assert.deepEqual(planHash(plan), planHash(signed));
      for (const part of ["restart", "removed", "params", "transactions"] as const) {
        assert.deepEqual(plan[part], signed[part]);
      }
    };
  },
};
