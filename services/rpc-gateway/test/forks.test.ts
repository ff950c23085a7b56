import { toHex } from "@quorate/crypto";
import { forkToJson, forkToProto } from "@quorate/forks";
import { forgeBlock, freePorts, ManualClock, testContext, until } from "@quorate/testkit";
import { CallError, openSite } from "@quorate/transport";
import { commitToJson, commitToProto, formatBlockId } from "@quorate/types";
import { describe, expect, onTestFinished, test } from "vitest";
import { advanceUntil, broadcast, gateway, testChain } from "./gateway.ts";
import { ScriptedSite } from "./scripted-site.ts";
import { gatewayOn, hashOf } from "./searching.ts";

const HASH = "AB".repeat(32);

function forkAt(chain, height: number) {
  const real = chain.at(height);
  const commits = [real.commit, forgeBlock(real, chain.keys).commit];
  const fork = { chainId: chain.chainId, height, validators: real.validators, commits };
  return { proto: forkToProto(fork), json: forkToJson(fork) };
}

const halted = (height: number) =>
  `the chain has forked at height ${height}, and this site has halted`;

describe("with one replica", () => {
  test("a halt shows at once, and transactions are refused without a call", async () => {
    const clock = new ManualClock();
    const { get, post, script, chain } = await gateway({ clock, chain: testChain().addBlocks(2) });
    const ask = (answer) => advanceUntil(clock, 0, answer);
    expect((await ask(get("fork"))).result).toEqual({ fork: null });
    expect((await ask(get("status"))).result.sync_info).not.toHaveProperty("fork_height");

    const { proto, json } = forkAt(chain, 2);
    script.showCommit = () => proto;
    const shown = post({ id: 1, method: "broadcast_commit", params: { commit: json.commits[1] } });
    expect((await ask(shown)).result).toEqual({ fork: json });
    script.reads.length = 0;
    for (const mode of ["sync", "async"]) {
      const { error } = await ask(post(broadcast(mode, "a")));
      expect(error.data).toBe(`${halted(2)}; the transaction was not sent`);
    }
    expect([script.reads, script.submits]).toEqual([[], []]);
    const { error } = await ask(post(broadcast("commit", "a")));
    expect(error.data).toBe(`${halted(2)}; tx ${hashOf("a")} was not sent`);
    expect((await ask(get("status"))).result.sync_info.fork_height).toBe("2");
  });

  test("a waiting call is not told of a commit on one branch", async () => {
    const { post, script, chain } = await gateway();
    const answer = post(broadcast("commit", "a"));
    await until(() => script.submits.length > 0);
    script.fork = forkAt(chain, script.commit(["a"])).proto;
    expect((await answer).error.data).toBe(
      `${halted(1)}; tx ${hashOf("a")} may be in a block of either branch, or in none`,
    );
  });

  test("the gateway notices unasked, is ready, and forgets only when the replica says so", async () => {
    const clock = new ManualClock();
    const { post, script, chain, service } = await gateway({ clock });
    async function sendLater() {
      for (let polls = 0; polls < 3; polls++) await clock.advance(1000);
      return (await advanceUntil(clock, 0, post(broadcast("sync", "a")))).error?.data;
    }
    script.fork = forkAt(chain, script.commit()).proto;
    script.statusFields = { catchingUp: true };
    expect(await sendLater()).toContain(halted(1));
    expect(service.readiness()).toEqual({ ready: true });
    script.stopReplica();
    expect(await sendLater()).toContain(halted(1));
    script.fork = undefined;
    script.startReplica();
    expect(await sendLater()).toBeUndefined();
  });

  test.each([
    ["broadcast_commit", /commit/],
    ["broadcast_commit?commit={}", /commit.*height/],
    [`justifications?height=0&block_id="${HASH}:1:${HASH}"`, /height must be greater than 0/],
    [`justifications?height=1&block_id="${HASH}"`, /block_id must be/],
    [`justifications?height=1&block_id="${HASH}:0:${HASH}"`, /block_id must be/],
    [`justifications?height=1&block_id="${HASH}:4294967296:${HASH}"`, /block_id must be/],
    [`justifications?height=1&block_id="${HASH}:1:${HASH}"&from_round=-1`, /from_round must/],
    [`justifications?height=1&block_id="${HASH}:1:${HASH}"&from_round=2147483648`, /from_round/],
  ])("bad parameters %# reach no replica", async (path, why) => {
    const { get, script } = await gateway();
    expect((await get(path)).error).toMatchObject({
      code: -32602,
      data: expect.stringMatching(why),
    });
    expect(script.reads.filter((name) => name !== "status")).toEqual([]);
  });
});

async function siteWith(site) {
  const opened = await openSite(testContext({ config: { site } }));
  onTestFinished(() => opened.close());
  return opened;
}

/** Over gRPC. The first is preferred, and is a block further. */
async function twoSentries() {
  const chain = testChain();
  const replicas = (await freePorts(2)).map((port) => ({ host: "127.0.0.1", port }));
  const [first, second] = [new ScriptedSite(chain), new ScriptedSite(chain)];
  for (const _ of [1, 2, 3]) first.commit();
  Object.assign(second, { lag: 1, responses: first.responses });
  for (const [index, script] of [first, second].entries()) {
    script.site = await siteWith({ laddr: replicas[index] });
    script.startReplica();
  }
  const { call, service } = await gatewayOn({ site: await siteWith({ replicas }), chain });
  await until(() => service.readiness().ready);
  // On a loaded machine a sentry may seem silent for a moment.
  const expectAnswer = (method, params = {}) =>
    expect.poll(() => call(method, params).catch(({ message }) => message), { timeout: 30_000 });
  return { chain, first, second, expectAnswer };
}

describe("with two replicas", () => {
  test("the lowest fork of any is the site's, also once that one is gone", async () => {
    const { chain, first, second, expectAnswer } = await twoSentries();
    second.fork = forkAt(chain, 2).proto;
    const sync_info = { fork_height: "2", latest_block_height: "3" };
    await expectAnswer("status").toMatchObject({ sync_info });
    first.fork = forkAt(chain, 3).proto;
    await expectAnswer("fork").toEqual({ fork: forkAt(chain, 2).json });
    first.fork = undefined;
    await second.site.close();
    await expectAnswer("fork").toMatch(/fork at height 2 has halted is out of reach/);
    await expectAnswer("status").toMatchObject({ sync_info });
    first.statusFields = { chainId: `${chain.chainId}-1` };
    await expectAnswer("fork").toEqual({ fork: null });
  });

  test("a halted one is read although it is behind a lost one", async () => {
    const { chain, first, second, expectAnswer } = await twoSentries();
    await expectAnswer("status").toMatchObject({ sync_info: { latest_block_height: "3" } });
    second.fork = forkAt(chain, 2).proto;
    await first.site.close();
    await expectAnswer("block").toMatchObject({ block: { header: { height: "2" } } });
  });

  test("a commit of the first one's own block still reaches the second", async () => {
    const { chain, second, expectAnswer } = await twoSentries();
    const { proto, json } = forkAt(chain, 2);
    const params = { commit: json.commits[0] };
    await expectAnswer("broadcast_commit", params).toMatch(/own block/);
    second.showCommit = ({ blockId }) =>
      toHex(blockId.hash) === params.commit.block_id.hash ? proto : undefined;
    await expectAnswer("broadcast_commit", params).toEqual({ fork: json });
  });

  test("justifications come from all, each once, whichever has none or fails", async () => {
    const { chain, first, second, expectAnswer } = await twoSentries();
    const { commit } = chain.at(2);
    const later = { ...commit, round: 4 };
    const question = { height: "2", block_id: formatBlockId(commit.blockId), from_round: 3 };
    const expectPolkas = (...polkas) =>
      expectAnswer("justifications", question).toEqual({
        justifications: polkas.map(commitToJson),
      });
    second.polkas = [commitToProto(commit)];
    await expectPolkas(commit);
    expect(second.questions[0]).toMatchObject({ height: 2, fromRound: 3 });
    expect(formatBlockId(second.questions[0].blockId)).toBe(question.block_id);
    first.polkas = [later, commit].map(commitToProto);
    await expectPolkas(later, commit);
    function busy(name) {
      if (name === "justifications") throw new CallError("unavailable", "too many");
    }
    first.beforeRead = busy;
    await expectPolkas(commit);
    second.beforeRead = busy;
    await expectAnswer("justifications", question).toMatch(/too many/);
  });
});
