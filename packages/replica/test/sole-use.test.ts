import { testContext } from "@quorate/testkit";
import { expect, test } from "vitest";
import { beginRecordOfNewKey } from "../src/signing/index.ts";
import { Cluster, RECORD_PATH } from "./support/cluster.ts";
import { validatorAmongPuppets } from "./support/puppet.ts";

const GUARDED = { config: { consensus: { stopIfKeyUsedElsewhere: true } } };
const signedHeight = async ({ disk }) =>
  JSON.parse(Buffer.from(await disk.read(RECORD_PATH)).toString()).height;

test("a second node with a key in use signs nothing, however often it restarts", async () => {
  const cluster = new Cluster();
  const [original, ...others] = await cluster.addMesh(4, GUARDED);
  await cluster.reach(4);
  await original.stop();
  const copy = await cluster.add({ key: original.key, ...GUARDED });
  for (const other of others) cluster.hub.connect(copy.id, other.id);
  for (let starts = 0; starts < 6; starts++) {
    await cluster.clock.advance(5000);
    expect(copy.context.failures[0].message).toMatch(/signed height 1, but its .* is blank/);
    await copy.stop();
    await copy.start();
  }
  expect(await signedHeight(copy)).toBe("0");
});

test("the node that made the signatures restarts and goes on", async () => {
  const cluster = new Cluster();
  const [node] = await cluster.addMesh(4, GUARDED);
  await cluster.reach(3);
  await node.stop();
  await cluster.reach(6);
  await node.start();
  await cluster.until(async () => Number(await signedHeight(node)) > 7);
  expect(node.context.failures).toEqual([]);
});

test("with a blank record, a guarded validator waits for as long as its peers are ahead", async () => {
  const { cluster, node, puppet } = await validatorAmongPuppets(GUARDED);
  await puppet.send("position", { height: 1000, round: 0 });
  await cluster.clock.advance(30_000);
  expect(await signedHeight(node)).toBe("0");
});

test("a missing record is made blank only until the stated time, and none is replaced", async () => {
  const until = (privValidatorNewUntil) => testContext({ config: { privValidatorNewUntil } });
  const recordOf = ({ disk, config }) => disk.read(config.privValidatorStateFile);
  const [never, late, early] = [until(undefined), until(0n), until(2n ** 62n)];
  await beginRecordOfNewKey(never);
  await expect(beginRecordOfNewKey(late)).rejects.toThrow(/1970-01-01T00:00:00Z\) has passed/);
  expect([await recordOf(never), await recordOf(late)]).toEqual([undefined, undefined]);

  await beginRecordOfNewKey(early);
  expect(JSON.parse(Buffer.from(await recordOf(early)))).toMatchObject({ height: "0" });
  await early.disk.replace(early.config.privValidatorStateFile, Uint8Array.of(7));
  await beginRecordOfNewKey(early);
  expect([...(await recordOf(early))]).toEqual([7]);
});
