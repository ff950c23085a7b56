import { addressOf, type PublicKey } from "@quorate/crypto";
import type { ChainDefinition, NodeInfo, PeersReply, StatusReply } from "@quorate/proto/chain";
import {
  CallError,
  type Implementation,
  type NodeDescription,
  type PeerLink,
} from "@quorate/transport";
import {
  blockMetaToProto,
  paramsToProto,
  publicKeyToProto,
  signedHeaderToProto,
  validatorSetToProto,
  withoutExtensions,
} from "@quorate/types";
import type { AppConnection } from "../app/connection.ts";
import { INFO_REQUEST } from "../app/requests.ts";
import type { ChainReader } from "../chain/reader.ts";
import type { ChainState } from "../chain/state.ts";
import type { ForkCalls } from "../fork/fork-service.ts";
import type { Halt } from "../fork/halt.ts";

const MAX_METAS = 100;

export interface ChainServicePorts
  extends Pick<Implementation<ChainDefinition>, "roundState" | "roundEvents"> {
  readonly forkCalls: ForkCalls;
  readonly halt: Halt;
  readonly store: ChainReader;
  readonly app: AppConnection;
  readonly self: NodeDescription;
  readonly validatorKey: PublicKey | undefined;
  state(): ChainState;
  chainOnDisk(): Promise<void> | undefined;
  links(): readonly PeerLink[];
  isCatchingUp(): boolean;
}

export function nodeInfo({ id, moniker, listenAddress, channels }: NodeDescription): NodeInfo {
  return { id, moniker, listenAddress, channels: [...channels] };
}

export function publicPeers(links: readonly PeerLink[]): PeersReply {
  const peers = links
    .filter((link) => !link.private)
    .map(({ node, outbound, remoteHost }) => ({ node: nodeInfo(node), outbound, remoteHost }));
  return { peers };
}

/** The height to read, where zero means `latest`. The messages are CometBFT's. */
function resolveHeight(height: number, first: number, latest: number): number {
  if (height < 0) {
    throw new CallError("invalid", `height must be greater than 0, but got ${height}`);
  }
  if (height > latest) {
    const limit = "must be less than or equal to the current blockchain height";
    throw new CallError("not-found", `height ${height} ${limit} ${latest}`);
  }
  if (latest === 0) throw new CallError("not-found", "the chain has no block yet");
  if ((height || latest) < first) {
    throw new CallError(
      "not-found",
      `height ${height || latest} is not available, lowest height is ${first}`,
    );
  }
  return height || latest;
}

function status(ports: ChainServicePorts): StatusReply {
  const { store, validatorKey: key } = ports;
  const { chainId, appVersion, lastHeight, validators } = ports.state();
  // Just after state sync there is no block, only the snapshot's header.
  const earliest = Math.min(store.firstBlock, lastHeight);
  return {
    node: nodeInfo(ports.self),
    chainId,
    appVersion,
    earliest: lastHeight > 0 ? blockMetaToProto(store.meta(earliest)) : undefined,
    latest: lastHeight > 0 ? blockMetaToProto(store.meta(lastHeight)) : undefined,
    catchingUp: !ports.halt.fork && ports.isCatchingUp(),
    forkHeight: ports.halt.fork?.height,
    validatorKey: key && publicKeyToProto(key),
    validatorPower: (key && validators.find(addressOf(key))?.power) ?? 0n,
  };
}

/** Reads of the committed chain, for the rest of the site. */
export function chainService(ports: ChainServicePorts): Implementation<ChainDefinition> {
  const { store, state } = ports;
  const { application } = ports.app;
  const withBlock = ({ height }: { height: number }): number =>
    resolveHeight(height, store.firstBlock, state().lastHeight);
  /** During a sync the application may answer from blocks that are only in memory. */
  const onceOnDisk = async <Answer>(asked: Answer | Promise<Answer>): Promise<Answer> => {
    const answer = await asked;
    await ports.chainOnDisk();
    return answer;
  };

  return {
    ...ports.forkCalls,
    status: () => status(ports),
    roundState: ports.roundState,
    roundEvents: ports.roundEvents,
    peers: () => publicPeers(ports.links()),
    block(request) {
      const height = withBlock(request);
      const { blockId } = store.meta(height);
      return { blockId, block: store.blockBytes(height, blockId) };
    },
    blockMetas(range) {
      const first = Math.max(range.first, store.firstHeader);
      const length = Math.min(Math.min(range.last, state().lastHeight) - first + 1, MAX_METAS);
      const metas = Array.from({ length }, (_, index) => store.meta(first + index));
      return { metas: metas.map(blockMetaToProto) };
    },
    commit(request) {
      const height = resolveHeight(request.height, store.firstHeader, state().lastHeight);
      const canonical = height < state().lastHeight ? store.canonicalCommit(height) : undefined;
      const commit = canonical ?? withoutExtensions(store.seenCommit(height));
      const signedHeader = signedHeaderToProto({ header: store.meta(height).header, commit });
      return { signedHeader, canonical: canonical !== undefined };
    },
    results(request) {
      const height = withBlock(request);
      const { hashes: txHashes } = store.outcomes(height);
      return { height, response: store.resultsBytes(height), txHashes };
    },
    validators(request) {
      const height = resolveHeight(request.height, store.firstHeader, state().height);
      return { height, validators: validatorSetToProto(store.validatorsAt(height)) };
    },
    params(request) {
      const height = resolveHeight(request.height, store.firstBlock, state().height);
      return { height, params: paramsToProto(store.paramsAt(height)) };
    },
    appInfo: () => onceOnDisk(application.info(INFO_REQUEST)),
    appQuery: (request) => onceOnDisk(application.query(request)),
    committedEvidence: ({ hashes }) => ({
      hashes: hashes.filter((hash) => hash.length === 32 && store.hasEvidence(hash)),
    }),
  };
}
