// Results that both the gateway and the light client give, in CometBFT's shapes.

import { addressOf, NO_BYTES, PUBLIC_KEY_BYTES, type PublicKey, toHex } from "@quorate/crypto";
import {
  type Block,
  type BlockId,
  blockIdToJson,
  blockToJson,
  formatTime,
  type Header,
  headerToJson,
  PROTOCOL,
  publicKeyToJson,
  type SignedHeader,
  signedHeaderToJson,
  type ValidatorSet,
  validatorToJson,
} from "@quorate/types";
import { RpcError } from "./errors.ts";
import { type Paging, ranksOf, requirePage } from "./paging.ts";

const MAX_BLOCKCHAIN_METAS = 20;

/** Clients cannot decode a status without a key, so a node that shows none shows this one. */
const NO_KEY: PublicKey = { type: "ed25519", bytes: new Uint8Array(PUBLIC_KEY_BYTES.ed25519) };

/** Leaving a height out asks for the latest; zero does not. */
export function checkHeight(height: number | undefined): number | undefined {
  if (height === undefined || height > 0) return height;
  throw new RpcError(`height must be greater than 0, but got ${height}`);
}

export function validatorsResult(height: number, set: ValidatorSet, paging: Paging): object {
  requirePage(paging, set.size);
  const validators = set.validators.slice(...ranksOf(paging));
  return {
    block_height: String(height),
    validators: validators.map((validator) => validatorToJson(validator)),
    count: String(validators.length),
    total: String(set.size),
  };
}

/** The heights that `blockchain` gives. Zero leaves an end open. */
export function blockchainRange(
  {
    minHeight = 0,
    maxHeight = 0,
  }: { readonly minHeight?: number | undefined; readonly maxHeight?: number | undefined },
  earliest: number,
  latest: number,
): { first: number; last: number } {
  if (minHeight < 0 || maxHeight < 0) throw new RpcError("heights must be non-negative");
  const last = Math.min(maxHeight || latest, latest);
  const first = Math.max(minHeight, earliest, last - MAX_BLOCKCHAIN_METAS + 1);
  if (first <= last) return { first, last };
  throw new RpcError(`min height ${first} can't be greater than max height ${last}`);
}

export function blockResult(id: BlockId, block: Block): object {
  return { block_id: blockIdToJson(id), block: blockToJson(block) };
}

export function headerResult(header: Header): object {
  return { header: headerToJson(header) };
}

export function commitResult(signedHeader: SignedHeader, canonical: boolean): object {
  return { signed_header: signedHeaderToJson(signedHeader), canonical };
}

export interface NodeFacts {
  readonly id: string;
  readonly moniker: string;
  readonly chainId: string;
  readonly appVersion: bigint;
  readonly listenAddress: string;
  readonly rpcAddress: string;
  readonly indexesTxs?: boolean;
  readonly channels: readonly number[];
}

export function nodeInfoJson(node: NodeFacts): object {
  return {
    protocol_version: {
      p2p: String(PROTOCOL.p2p),
      block: String(PROTOCOL.block),
      app: String(node.appVersion),
    },
    id: node.id,
    listen_addr: node.listenAddress,
    network: node.chainId,
    // Clients choose their decoder by this.
    version: PROTOCOL.cometbft,
    channels: toHex(Uint8Array.from(node.channels)),
    moniker: node.moniker,
    other: { tx_index: node.indexesTxs ? "on" : "off", rpc_address: node.rpcAddress },
  };
}

interface KnownBlock {
  readonly hash: Uint8Array;
  readonly header: Header;
}

export interface StatusFacts {
  readonly node: NodeFacts;
  /** Both are undefined before the first block. */
  readonly earliest: KnownBlock | undefined;
  readonly latest: KnownBlock | undefined;
  readonly catchingUp: boolean;
  /** Set while a fork has halted the site. */
  readonly forkHeight?: number | undefined;
  readonly validator?: { readonly key: PublicKey; readonly power: bigint } | undefined;
}

function blockFields(end: "earliest" | "latest", block: KnownBlock | undefined): object {
  return {
    [`${end}_block_hash`]: toHex(block?.hash ?? NO_BYTES),
    [`${end}_app_hash`]: toHex(block?.header.appHash ?? NO_BYTES),
    [`${end}_block_height`]: String(block?.header.height ?? 0),
    [`${end}_block_time`]: formatTime(block?.header.time ?? 0n),
  };
}

export function statusResult(facts: StatusFacts): object {
  const { key, power } = facts.validator ?? { key: NO_KEY, power: 0n };
  return {
    node_info: nodeInfoJson(facts.node),
    sync_info: {
      ...blockFields("latest", facts.latest),
      ...blockFields("earliest", facts.earliest),
      catching_up: facts.catchingUp,
      ...(facts.forkHeight ? { fork_height: String(facts.forkHeight) } : {}),
    },
    validator_info: {
      address: toHex(addressOf(key)),
      pub_key: publicKeyToJson(key),
      voting_power: String(power),
    },
  };
}
