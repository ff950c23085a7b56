import { until } from "@quorate/testkit";
import { Channel } from "@quorate/transport";
import { expect, onTestFinished, test } from "vitest";
import { Committee } from "../src/committee.ts";
import { Peers } from "../src/peers.ts";
import { genesis, keys, Rig } from "./rig.ts";

test("a baker keeps only one link, however many node keys it has", async () => {
  const rig = await Rig.create();
  await rig.start();
  const network = rig.hub.network("twin");
  onTestFinished(() => network.stop());
  const twin = new Peers("twin", new Committee(genesis, keys[1]), { joined() {}, received() {} });
  await network.start(twin);
  rig.hub.connect("twin", "baker");
  await until(() => rig.peers.bakers.length === 0, "the older link to close");
  await until(() => twin.bakers.length > 0, "the newer link");
  expect(rig.baker.readiness().why).toBe("linked to 1 bakers, and a quorum needs 2");
});

test("a long list is read only as far as the link has room", async () => {
  const rig = await Rig.create();
  await rig.start();
  const txs = Array(100).fill(new Uint8Array(1_500_000));
  let read = 0;
  function* counted() {
    for (const tx of txs) {
      read++;
      yield tx;
    }
  }
  rig.peers.sendWhileRoom(0, Channel.txs, counted());
  // Two congest the link.
  expect(read).toBe(3);
});
