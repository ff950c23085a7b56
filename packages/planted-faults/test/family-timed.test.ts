import { expect, test } from "vitest";
import { huntInFamily } from "../src/family.ts";
import { plantIn } from "../src/plant.ts";

const edit = (file, find, put) => ({ file: `protocols/src/${file}`, find, put });

test.for([
  [
    "granular",
    "a vote cast without the wait for a conflict",
    edit("granular/settings.ts", "voteMs: hops * deltaMs", "voteMs: 0"),
  ],
  [
    "granular",
    "the lock ignored",
    edit("granular/single-shot.ts", "subject.lockView >= this.#view.entryRank", "true"),
  ],
  [
    "lockstep",
    "the lock ignored",
    edit("lockstep/lockstep.ts", "rankOf(proposal) >= rankOf(own)", "true"),
  ],
])("%s: random runs catch %s", { timeout: 600_000 }, async ([protocol, , fault]) => {
  const caught = await huntInFamily(protocol, [fault]);
  expect(caught).toMatchObject({ property: "agreement" });
});

test("lockstep starves if a node adopts a certificate as soon as it comes", async () => {
  const { PROTOCOLS, play } = await plantIn("arena", [
    edit(
      "lockstep/lockstep.ts",
      "if (isNewer) this.#mostRecent.set(height, candidate);",
      `if (isNewer) this.#mostRecent.set(height, candidate);
      if (isNewer && height === this.#height) this.#candidate = candidate;`,
    ),
  ]);
  const lockstep = PROTOCOLS.get("lockstep");
  const { breach, heights } = await play(
    lockstep,
    lockstep.scenarios["hidden-certificate"].stage,
    1,
  );
  expect([breach?.property, heights]).toEqual(["progress", 0]);
});
