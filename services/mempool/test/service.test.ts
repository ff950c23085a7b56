import { TxResult } from "@quorate/proto/abci";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { testContext, until } from "@quorate/testkit";
import { createLocalSite } from "@quorate/transport";
import { expect, test } from "vitest";
import { startMempool } from "../src/index.ts";

test("the service is ready with a replica, counts its work, and starts again with what it held", async () => {
  const [context, site] = [testContext(), createLocalSite()];
  const service = await startMempool(context, site);
  expect(service.readiness()).toEqual({ ready: false, why: expect.stringContaining("attached") });

  const client = site.connect(MempoolDefinition);
  const stream = client.attach({
    message({ sum }) {
      if (sum?.$case !== "check") return;
      const results = sum.value.txs.map(() => TxResult.decode(new Uint8Array()));
      stream.send({ sum: { $case: "checked", value: { results, height: 3 } } });
    },
    closed() {},
  });
  const limits = { maxBytes: 1000, maxGas: -1n };
  stream.send({ sum: { $case: "hello", value: { validator: true, height: 3, limits } } });
  await until(() => service.readiness().ready);
  await client.submit({ txs: [Uint8Array.of(1, 2), Uint8Array.of(1, 2)], skipResults: false });

  await context.metrics.metrics();
  expect((await context.metrics.metrics()).split("\n")).toEqual(
    expect.arrayContaining([
      "cometbft_mempool_size 1",
      "cometbft_mempool_size_bytes 2",
      "quorate_mempool_cursor_height 3",
      "quorate_mempool_admitted_txs_total 1",
      'quorate_mempool_refused_txs_total{reason="duplicate"} 1',
    ]),
  );

  stream.close();
  await until(() => !service.readiness().ready);
  await service.stop();
  await expect(client.size({})).rejects.toMatchObject({ code: "unavailable" });
  const again = await startMempool(context, site);
  expect(await client.size({})).toEqual({ count: 1, bytes: 2 });
  await again.stop();
});
