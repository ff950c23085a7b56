import { ChainDefinition } from "@quorate/proto/chain";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { testContext, until } from "@quorate/testkit";
import { createLocalSite } from "@quorate/transport";
import { expect, test } from "vitest";
import { startEvidence } from "../src/index.ts";

test("the service is ready with a replica, counts its work, and can start again", async () => {
  const [context, site] = [testContext(), createLocalSite()];
  const service = await startEvidence(context, site);
  expect(service.readiness().ready).toBe(false);
  site.serve(ChainDefinition, { status: () => ({}), params: () => ({ params: {} }) });
  await until(() => service.readiness().ready);

  const client = site.connect(EvidencePoolDefinition);
  const noVotes = { first: undefined, second: undefined };
  await expect(client.report(noVotes)).rejects.toMatchObject({ code: "invalid" });
  await context.metrics.metrics();
  expect((await context.metrics.metrics()).split("\n")).toEqual(
    expect.arrayContaining([
      "quorate_evidence_pending_pieces 0",
      'quorate_evidence_handled_pieces_total{outcome="invalid"} 1',
    ]),
  );

  await service.stop();
  await expect(client.report(noVotes)).rejects.toMatchObject({ code: "unavailable" });
  const again = await startEvidence(context, site);
  await until(() => again.readiness().ready);
  await again.stop();
  expect(context.failures).toEqual([]);
});
