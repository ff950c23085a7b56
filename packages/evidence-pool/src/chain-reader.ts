import { equalBytes, toHex } from "@quorate/crypto";
import type { ChainDefinition } from "@quorate/proto/chain";
import { messageOf } from "@quorate/runtime";
import { CallError, type Client } from "@quorate/transport";
import {
  blockMetaFromProto,
  type ConsensusParams,
  decodeBlock,
  type Evidence,
  evidenceHash,
  evidenceListHash,
  type Header,
  type OffenceScene,
  paramsFromProto,
  type SignedHeader,
  signedHeaderFromProto,
  validatorSetFromProto,
} from "@quorate/types";
import { detached } from "./encoding.ts";

/** The most that one BlockMetas call returns. */
const PAGE_HEIGHTS = 100;

const NO_EVIDENCE_HASH = evidenceListHash([]);
const NO_BLOCK = { height: 0, time: 0n };

type Moment = Pick<Header, "height" | "time">;

/** Before the first block, both heights are zero. */
export interface Tip {
  readonly earliest: Moment;
  readonly latest: Moment;
  readonly params: ConsensusParams;
}

/** Every failure is `unavailable`: a bad read says nothing about the evidence in hand. */
async function reading<Value>(read: () => Promise<Value>): Promise<Value> {
  try {
    return await read();
  } catch (error) {
    throw new CallError("unavailable", `cannot read the chain: ${messageOf(error)}`);
  }
}

/** What the evidence service asks of its site's replicas. */
export class ChainReader {
  constructor(private readonly chain: Client<typeof ChainDefinition>) {}

  tip(): Promise<Tip> {
    return reading(async () => {
      const { earliest, latest } = await this.chain.status({});
      const { params } = await this.chain.params({ height: 0 });
      return {
        earliest: earliest ? blockMetaFromProto(earliest).header : NO_BLOCK,
        latest: latest ? blockMetaFromProto(latest).header : NO_BLOCK,
        params: paramsFromProto(params),
      };
    });
  }

  scene(height: number): Promise<OffenceScene> {
    return reading(async () => {
      const [{ chainId, time }] = await this.headers(height, height);
      const { validators } = await this.chain.validators({ height });
      return { chainId, blockTime: time, validators: validatorSetFromProto(validators) };
    });
  }

  /** With the commit that the next block holds. */
  canonicalHeader(height: number): Promise<SignedHeader> {
    return reading(async () => {
      const { signedHeader, canonical } = await this.chain.commit({ height });
      if (!canonical) throw new Error(`the replica does not have block ${height + 1}`);
      return signedHeaderFromProto(signedHeader);
    });
  }

  /** The lowest header in the range that the replica has. Headers outlast their blocks. */
  lowestFrom(first: number, last: number): Promise<Moment | undefined> {
    return reading(async () => {
      const [meta] = (await this.chain.blockMetas({ first, last })).metas;
      return meta && blockMetaFromProto(meta).header;
    });
  }

  /** The evidence in the blocks from `first` to at most `last`, and the height that was reached. */
  page(first: number, last: number): Promise<{ evidence: Evidence[]; height: number }> {
    return reading(async () => {
      const headers = await this.headers(first, Math.min(last, first + PAGE_HEIGHTS - 1));
      const evidence: Evidence[] = [];
      for (const { height, evidenceHash } of headers) {
        if (equalBytes(evidenceHash, NO_EVIDENCE_HASH)) continue;
        const { block } = await this.chain.block({ height });
        for (const piece of decodeBlock(block).evidence) evidence.push(detached(piece));
      }
      return { evidence, height: first + headers.length - 1 };
    });
  }

  /** Those of the pieces that some block holds. */
  async committed(pieces: readonly Evidence[]): Promise<Evidence[]> {
    if (pieces.length === 0) return [];
    const { hashes } = await reading(() =>
      this.chain.committedEvidence({ hashes: pieces.map(evidenceHash) }),
    );
    const found = new Set(hashes.map(toHex));
    return pieces.filter((piece) => found.has(toHex(evidenceHash(piece))));
  }

  private async headers(first: number, last: number): Promise<[Header, ...Header[]]> {
    const { metas } = await this.chain.blockMetas({ first, last });
    const [head, ...rest] = metas.map((meta) => blockMetaFromProto(meta).header);
    if (head?.height !== first) throw new Error(`the replica does not have block ${first}`);
    return [head, ...rest];
  }
}
