// Each check that no planted fault makes fire is shown a run that has been tampered with.
import { expect, test } from "vitest";
import { SCENARIOS } from "../src/index.ts";
import { World } from "../src/world.ts";

const worldOf = (name, changes = {}) => new World({ ...SCENARIOS.get(name).plan(1), ...changes });
const metricsOf = (world) => world.machines[0].registries.at(-1);

async function breachOf(world) {
  await world.run();
  return `${world.breach?.property}: ${world.breach?.detail}`;
}

test.each([
  [
    "a mempool that forgets what it acknowledged",
    (world) => {
      const { disk } = world.machines[0];
      const mount = disk.mount.bind(disk);
      disk.mount = () => {
        const real = mount();
        const list = (folder) => (folder.includes("mempool") ? [] : real.list(folder));
        return { ...real, list };
      };
      world.network.partition(() => true);
      world.machines[0].submit(Buffer.from("a=1"));
      world.scheduler.after(200, () => world.crash(0));
    },
    /^durability: v0 lost the acknowledged tx/,
  ],
  [
    "too many held blocks",
    (world) => {
      metricsOf(world).getSingleMetric("quorate_consensus_held_blocks").collect = function () {
        this.set(7);
      };
    },
    /^bounded-buffers: v0 holds \d+ votes and 7 blocks/,
  ],
  [
    "a replica without a metric that the checks read",
    (world) => metricsOf(world).removeSingleMetric("quorate_consensus_held_votes"),
    /^no-failure: .* no metric quorate_consensus_held_votes/,
  ],
  [
    "a ban between correct nodes",
    (world) =>
      world.network.reset((end) => {
        end.ban("a whim");
        return false;
      }),
    /^honest-relay: v\d banned the correct v\d: a whim/,
  ],
  [
    "a node that is cut off for good",
    (world) => world.network.partition(() => true),
    /^progress: v0, v1, v2, v3 did not commit height 2/,
  ],
])("the simulator reports %s", async (_, tamper, expected) => {
  const world = worldOf("calm", { heights: 2, txEveryMs: 0 });
  world.scheduler.after(300, () => tamper(world));
  expect(await breachOf(world)).toMatch(expected);
});

test("a run whose audit never ends does not pass", async () => {
  const world = worldOf("fork-equivocation");
  world.inspector.collectPolkas = () => new Promise(() => {});
  expect(await breachOf(world)).toBe("progress: the audit did not end");
});

test("a node that finds a committed block invalid is reported", async () => {
  const world = worldOf("calm", { heights: 4, txEveryMs: 0 });
  // Its application alone changes a validator's power.
  world.machines[0].plan = { ...world.plan, changes: [{ height: 1, validator: 0, power: 20n }] };
  expect(await breachOf(world)).toMatch(/^no-failure: v0 halted: /);
});
