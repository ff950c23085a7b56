// One answer of a validator's application is changed on the wire. The node may go on, or stop with
// a message for its operator. Either way it must be able to read what it has stored.
import type { Application } from "@quorate/abci";
import { type PrivateKey, utf8 } from "@quorate/crypto";
import { Response } from "@quorate/proto/abci";
import { UserError } from "@quorate/runtime";
import { createMemoryDisk } from "@quorate/storage";
import { TestChain, testKeys } from "@quorate/testkit";
import { DEFAULT_PARAMS, paramsToProto, publicKeyToProto } from "@quorate/types";
import { mutateProtobuf } from "../mutate/protobuf.ts";
import type { Random } from "../random.ts";
import { Cluster } from "../replica/cluster.ts";
import { Tally, type Target } from "../target.ts";

const [KEY, OTHER] = testKeys(2) as [PrivateKey, PrivateKey];
const PARAMS = { ...DEFAULT_PARAMS, abci: { voteExtensionsEnableHeight: 1n } };
const { genesis } = new TestChain({ keys: [KEY], params: PARAMS });
const UPDATES = [
  { pubKey: publicKeyToProto(KEY.publicKey), power: 10n },
  { pubKey: publicKeyToProto(OTHER.publicKey), power: 1n },
];
/** Each call's fields that a kvstore leaves empty, and that would so escape the mutations. */
const FILLED = {
  info: {},
  initChain: { validators: UPDATES, consensusParams: paramsToProto(PARAMS) },
  checkTx: { gasWanted: 1n },
  prepareProposal: {},
  processProposal: {},
  extendVote: { voteExtension: utf8("extension") },
  finalizeBlock: { validatorUpdates: UPDATES, consensusParamUpdates: paramsToProto(PARAMS) },
  commit: { retainHeight: 1 },
};
type Call = keyof typeof FILLED;
/** FinalizeBlock's answer has the most fields, and the most rules. */
const CALLS = [...Object.keys(FILLED), ...Array(4).fill("finalizeBlock")] as Call[];
/** Enough for a validator update to take effect. */
const STEPS = 8;

/** A connection ends on an answer that does not decode or is of another kind, so those are skipped. */
function mutatedAnswer(random: Random, call: Call, answer: object): unknown {
  const value = { $case: call, value: { ...answer, ...FILLED[call] } };
  const bytes = Response.encode({ value } as Response).finish();
  for (;;) {
    const mutated = mutateProtobuf(random, bytes);
    try {
      const decoded = Response.decode(mutated).value;
      if (decoded?.$case === call) return decoded.value;
    } catch {}
  }
}

function changingOnce(random: Random, application: Application): Application {
  const call = random.pick(CALLS);
  const original = application[call].bind(application) as (request: unknown) => object;
  let isChanged = false;
  async function changed(request: unknown): Promise<unknown> {
    const answer = await original(request);
    if (isChanged) return answer;
    isChanged = true;
    return mutatedAnswer(random, call, answer);
  }
  return Object.assign(application, { [call]: changed });
}

export const abciAnswers: Target = {
  runsPerSecond: 25,
  prepare: () => async (random, tally) => {
    const [cluster, disk] = [new Cluster(genesis), createMemoryDisk()];
    await tally.attempt(UserError, async () => {
      const wrapApplication = (app: Application): Application => changingOnce(random, app);
      const node = await cluster.add({ key: KEY, signs: true, disk, wrapApplication });
      try {
        for (let step = 0; step < STEPS; step++) {
          void node.submit(utf8(`key${step}=value`)).catch(() => undefined);
          await cluster.advance();
        }
      } finally {
        await cluster.stop();
      }
    });
    // The application's true hash may differ from the one that was stored.
    await new Tally().attempt(/hash/, async () => {
      const restarted = new Cluster(genesis, cluster.clock.now());
      await restarted.add({ key: KEY, disk });
      await restarted.stop();
    });
  },
};
