import { Consensus } from "@quorate/consensus";
import { createLogger } from "@quorate/runtime";
import { SECOND } from "@quorate/types";
import { expect, test } from "vitest";
import { ProposalWait } from "../src/height/proposal-wait.ts";
import { Silence } from "../src/height/silence.ts";

const addressOf = (index) => Uint8Array.of(index);
const newSilence = () => new Silence({ silentProposerRetryMs: 60_000 }, createLogger("", "silent"));
const chainAt = (seconds, size = 4) => ({
  lastTime: BigInt(seconds) * SECOND,
  validators: { size, indexOf: ([index]) => index },
});

test.each([
  ["is silent after a timeout and a quorum for nil", {}, true],
  ["is not, if the round ended before this node's timeout", { timesOut: false }, false],
  ["is not, if this node may have been the one cut off", { nils: [1, 2] }, false],
  ["is not, if its proposal came without the block", { proposals: [[0, {}]] }, false],
  ["is not, if it has voted", { voters: [0] }, false],
])("a proposer %s", (_, round, isSilent) => {
  const { timesOut = true, nils = [1, 2, 3], proposals = [], voters = [] } = round;
  const core = new Consensus({ powers: [1n, 1n, 1n, 1n] });
  for (const validator of nils) {
    core.apply({ kind: "vote", type: "prevote", round: 0, validator, value: null });
  }
  const height = {
    core,
    chain: chainAt(0),
    proposals: new Map(proposals),
    proposers: { of: () => ({ address: addressOf(0) }) },
    votes: { all: voters.map((voter) => ({ validatorAddress: addressOf(voter) })) },
  };
  const silence = newSilence();
  const wait = new ProposalWait(height, silence, (_, action) => timesOut && action());
  wait.begin(0, 3000, () => undefined);
  wait.roundEnded();
  expect(silence.covers(addressOf(0), height.chain)).toBe(isSilent);
});

test.each([
  { size: 4, index: 0, missedAt: 1, retryAt: 60 },
  { size: 4, index: 0, missedAt: 59, retryAt: 60 },
  { size: 4, index: 0, missedAt: 60, retryAt: 120 },
  { size: 4, index: 1, missedAt: 1, retryAt: 45 },
  { size: 100, index: 0, missedAt: 1, retryAt: 33 * 60 },
  { size: 100, index: 50, missedAt: 1, retryAt: 33 * 30 },
])(
  "validator $index of $size, silent from $missedAt s, is retried at $retryAt s",
  ({ size, index, missedAt, retryAt }) => {
    const silence = newSilence();
    silence.missedTurn(addressOf(index), chainAt(missedAt, size));
    expect(silence.covers(addressOf(index), chainAt(retryAt - 1, size))).toBe(true);
    expect(silence.covers(addressOf(index), chainAt(retryAt, size))).toBe(false);
  },
);
