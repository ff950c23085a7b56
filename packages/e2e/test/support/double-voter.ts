import { readFileSync } from "node:fs";
import { join } from "node:path";
import { generatePrivateKey, nodeIdOf } from "@quorate/crypto";
import { ConsensusMessage } from "@quorate/proto/gossip";
import { loadConfig, systemClock } from "@quorate/runtime";
import { signVote, testBlockId, testContext } from "@quorate/testkit";
import { Channel, createPeerNetwork } from "@quorate/transport";
import { initialValidatorSet, parseGenesis, parseKeyFile, voteToProto } from "@quorate/types";
import { onTestFinished } from "vitest";

export function readKey(home, name) {
  return parseKeyFile(readFileSync(join(home, "config", name), "utf8"));
}

/**
 * A peer of the sentry that prevotes two blocks with the validator's key. It does so at each height
 * that the sentry announces, since the votes for any one height may come too late.
 */
export async function startDoubleVoter(validatorHome, sentryHome, stakedPower = undefined) {
  const key = readKey(validatorHome, "priv_validator_key.json");
  const genesis = parseGenesis(readFileSync(join(sentryHome, "config/genesis.json"), "utf8"));
  const { chainId } = genesis;
  const joined = stakedPower ? [{ publicKey: key.publicKey, power: stakedPower }] : [];
  const validators = initialValidatorSet([...genesis.validators, ...joined]);
  const id = nodeIdOf(readKey(sentryHome, "node_key.json").publicKey);
  const persistentPeers = [{ id, ...loadConfig(sentryHome).p2p.laddr }];
  const network = createPeerNetwork(
    { chainId, nodeKey: generatePrivateKey(), channels: [Channel.consensus] },
    testContext({ config: { p2p: { laddr: undefined, persistentPeers } } }),
  );
  onTestFinished(() => network.stop());

  function answer(link, position) {
    const { height, round } = position;
    const send = ($case, value) =>
      link.send(Channel.consensus, ConsensusMessage.encode({ sum: { $case, value } }).finish());
    const prevote = { type: "prevote", height, round, timestamp: systemClock.now() };
    const votes = ["one block", "another"].map((label) =>
      voteToProto(signVote(chainId, key, validators, { ...prevote, blockId: testBlockId(label) })),
    );
    send("position", position);
    send("votes", { votes });
  }

  await network.start({
    connected() {},
    drained() {},
    disconnected() {},
    received(link, _, payload) {
      const { sum } = ConsensusMessage.decode(payload);
      if (sum?.$case === "position") answer(link, sum.value);
    },
  });
  return network;
}
