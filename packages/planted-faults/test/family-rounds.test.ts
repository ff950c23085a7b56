import { expect, test } from "vitest";
import { huntInFamily } from "../src/family.ts";
import { plantIn } from "../src/plant.ts";

const SLOW = { timeout: 600_000 };
const edit = (file, find, put) => ({ file: `protocols/src/${file}`, find, put });

test("tendermint: random runs catch a decision that is not passed on", SLOW, async () => {
  const fault = edit("rounds/chain.ts", "heardAt <= height", "false");
  expect(await huntInFamily("tendermint", [fault])).toMatchObject({ property: "progress" });
});

test("polc: random runs catch a prevote that ignores the lock", SLOW, async () => {
  const fault = edit("polc/validator.ts", "this.state.locked?.value ?? offered", "offered");
  expect(await huntInFamily("polc", [fault])).toMatchObject({ property: "agreement" });
});

test.for([
  ["the polka", "hidden-polkas", "...this.#polka(round),"],
  ["the quorum that ends a round", "lone-exit", '...this.#ending(round, { kind: "mixed", votes })'],
])("tendermint: without the relay of %s, %s stalls", SLOW, async ([, name, find]) => {
  const { PROTOCOLS, play } = await plantIn("arena", [edit("rounds/relay.ts", find, "")]);
  const tendermint = PROTOCOLS.get("tendermint");
  const { breach } = await play(tendermint, tendermint.scenarios[name].stage, 1);
  expect(breach?.property).toBe("progress");
});
