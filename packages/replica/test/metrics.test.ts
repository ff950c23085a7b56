import { addressOf, toHex } from "@quorate/crypto";
import { expect, test } from "vitest";
import { Cluster } from "./support/cluster.ts";

async function scrape({ context }) {
  const metrics = await context.metrics.getMetricsAsJSON();
  const named = metrics.filter(({ name }) => name.startsWith("cometbft_consensus_"));
  return Object.fromEntries(named.map(({ name, values }) => [name.slice(19), values[0]]));
}

test("CometBFT's metrics count who signed, and a validator's own misses", async () => {
  const cluster = new Cluster();
  const [first, , , absent] = await cluster.addMesh(4);
  await absent.stop();
  await cluster.reach(1);
  await first.submit("a=1", "b=2");
  await cluster.reach(6);
  const height = await first.height();
  const labels = { validator_address: toHex(addressOf(first.key.publicKey)) };
  expect(await scrape(first)).toMatchObject({
    height: { value: height + 1 },
    latest_block_height: { value: height },
    validators: { value: 4 },
    validators_power: { value: 40 },
    missing_validators: { value: 1 },
    missing_validators_power: { value: 10 },
    total_txs: { value: 2 },
    validator_power: { value: 10, labels },
    validator_last_signed_height: { value: height, labels },
    validator_missed_blocks: { value: 0, labels },
  });

  await absent.start();
  await cluster.reach(height + 1);
  expect((await scrape(absent)).validator_missed_blocks.value).toBeGreaterThanOrEqual(height - 1);
});
