import { readFileSync } from "node:fs";
import { addressOf, generatePrivateKey, nodeIdOf, type PublicKey, toHex } from "@quorate/crypto";
import { ConsensusMessage } from "@quorate/proto/gossip";
import { loadConfig, type PeerAddress } from "@quorate/runtime";
import { testContext } from "@quorate/testkit";
import { Channel, createPeerNetwork, type PeerLink, type PeerNetwork } from "@quorate/transport";
import {
  parseKeyFile,
  proposalFromProto,
  proposalSignBytes,
  voteFromProto,
  voteSignBytes,
} from "@quorate/types";
import { type Member, type Summary, withRole } from "./devnet.ts";
import { PROPOSER, type Signing } from "./history.ts";

function publicKeyIn(file: string): PublicKey {
  return parseKeyFile(readFileSync(file, "utf8")).publicKey;
}

function peerAddressOf({ name, home }: Member): PeerAddress {
  const { p2p, nodeKeyFile } = loadConfig(home);
  if (!p2p.laddr) throw new Error(`${name} listens for no peers`);
  return { id: nodeIdOf(publicKeyIn(nodeKeyFile)), ...p2p.laddr };
}

function namesByAddress(summary: Summary): Map<string, string> {
  return new Map(
    withRole(summary, "validator").map(({ name, home }) => [
      toHex(addressOf(publicKeyIn(loadConfig(home).privValidatorKeyFile))),
      name,
    ]),
  );
}

/** A peer of every sentry, which notes each distinct proposal and vote that it is sent. */
export async function startObserver(
  summary: Summary,
  signings: Signing[],
  fail: (error: unknown) => void,
): Promise<PeerNetwork> {
  const { chainId } = summary;
  const names = namesByAddress(summary);
  const seen = new Set<string>();

  function note(place: Omit<Signing, "source" | "signBytes">, bytes: Uint8Array): void {
    const signBytes = toHex(bytes);
    if (seen.has(place.signer + signBytes)) return;
    seen.add(place.signer + signBytes);
    signings.push({ source: "wire", ...place, signBytes });
  }

  function take(link: PeerLink, { sum }: ConsensusMessage): void {
    if (sum?.$case === "position") {
      // A sentry sends what is of use where its peer says it is.
      link.send(Channel.consensus, ConsensusMessage.encode({ sum }).finish());
    } else if (sum?.$case === "proposal") {
      const proposal = proposalFromProto(sum.value);
      const { height, round } = proposal;
      const bytes = proposalSignBytes(chainId, proposal);
      note({ signer: PROPOSER, height, round, step: "proposal" }, bytes);
    } else if (sum?.$case === "votes" || sum?.$case === "certificate") {
      for (const vote of sum.value.votes.map(voteFromProto)) {
        const { height, round, type: step } = vote;
        const signer = names.get(toHex(vote.validatorAddress));
        if (!signer) throw new Error(`a sentry passed on a stranger's vote at height ${height}`);
        note({ signer, height, round, step }, voteSignBytes(chainId, vote));
      }
    }
  }

  const persistentPeers = withRole(summary, "sentry").map(peerAddressOf);
  const network = createPeerNetwork(
    { chainId, nodeKey: generatePrivateKey(), channels: [Channel.consensus], site: undefined },
    testContext({ config: { p2p: { laddr: undefined, persistentPeers } } }),
  );
  await network.start({
    connected() {},
    drained() {},
    disconnected() {},
    received(link, _channel, payload) {
      try {
        take(link, ConsensusMessage.decode(payload));
      } catch (error) {
        fail(error);
      }
    },
  });
  return network;
}
