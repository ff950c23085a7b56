import { equalBytes, NO_BYTES, type PrivateKey, type PublicKey, utf8 } from "@quorate/crypto";
import { UserError } from "@quorate/runtime";
import type { Disk } from "@quorate/storage";
import {
  extensionSignBytes,
  InvalidDataError,
  isExtendable,
  type Proposal,
  type ProposalContent,
  proposalSignBytes,
  type VoteContent,
  voteSignBytes,
} from "@quorate/types";
import { parseSigningRecord, renderSigningRecord, type SigningRecord } from "./record.ts";
import {
  comparePositions,
  type LastSigned,
  type Signer,
  SigningRefused,
  type VoteSignatures,
} from "./signer.ts";

interface Request extends LastSigned {
  readonly timestamp: bigint;
  signBytesAt(timestamp: bigint): Uint8Array;
}

type Signed = Pick<VoteSignatures, "timestamp" | "signature">;

function describe({ height, round, step }: LastSigned): string {
  return `${step} at height ${height}, round ${round}`;
}

/** Signs with a key in memory, and records each signature durably before it lets it go. */
export class FileSigner implements Signer {
  #record: SigningRecord | undefined;
  /** Requests wait for each other. After a failed write this stays rejected, so none signs again. */
  #recorded: Promise<void> = Promise.resolve();

  private constructor(
    private readonly key: PrivateKey,
    private readonly disk: Disk,
    private readonly path: string,
    record: SigningRecord | undefined,
  ) {
    this.#record = record;
  }

  static async open(key: PrivateKey, disk: Disk, path: string): Promise<FileSigner> {
    const bytes = await disk.read(path);
    if (!bytes) {
      throw new UserError(
        `${disk.locate(path)} is missing. It records what the validator's key has signed, and ` +
          "without it the key could sign twice. Bring it from where the key was last used.",
      );
    }
    try {
      return new FileSigner(key, disk, path, parseSigningRecord(new TextDecoder().decode(bytes)));
    } catch (error) {
      if (!(error instanceof InvalidDataError)) throw error;
      throw new UserError(`${disk.locate(path)}: ${error.message}`);
    }
  }

  get publicKey(): PublicKey {
    return this.key.publicKey;
  }

  get lastSigned(): LastSigned | undefined {
    return this.#record;
  }

  async signProposal(chainId: string, proposal: ProposalContent): Promise<Proposal> {
    const signed = await this.#sign({
      ...proposal,
      step: "propose",
      signBytesAt: (timestamp) => proposalSignBytes(chainId, { ...proposal, timestamp }),
    });
    return { ...proposal, ...signed };
  }

  async signVote(
    chainId: string,
    vote: VoteContent,
    extension?: Uint8Array,
  ): Promise<VoteSignatures> {
    if (extension && !isExtendable(vote)) {
      throw new SigningRefused("only a precommit for a block may have an extension");
    }
    const signed = await this.#sign({
      ...vote,
      step: vote.type,
      signBytesAt: (timestamp) => voteSignBytes(chainId, { ...vote, timestamp }),
    });
    // Extensions need not be deterministic, and two of them are no offence, so none is recorded.
    const extensionSignature = extension
      ? this.key.sign(extensionSignBytes(chainId, { ...vote, extension }))
      : NO_BYTES;
    return { ...signed, extensionSignature };
  }

  async #sign(request: Request): Promise<Signed> {
    const last = this.#record;
    if (last && comparePositions(request, last) <= 0) {
      await this.#recorded;
      return repeat(last, request);
    }
    const { height, round, step, blockId, timestamp } = request;
    const signBytes = request.signBytesAt(timestamp);
    const signature = this.key.sign(signBytes);
    const record = { height, round, step, blockId, timestamp, signBytes, signature };
    this.#record = record;
    this.#recorded = this.#recorded.then(() =>
      this.disk.replace(this.path, utf8(renderSigningRecord(record))),
    );
    await this.#recorded;
    return { timestamp, signature };
  }
}

function repeat(last: SigningRecord, request: Request): Signed {
  if (comparePositions(request, last) < 0) {
    throw new SigningRefused(`${describe(request)} is before the last signed, ${describe(last)}`);
  }
  const { timestamp, signature, signBytes } = last;
  if (timestamp === undefined || !equalBytes(request.signBytesAt(timestamp), signBytes)) {
    throw new SigningRefused(`another ${describe(request)} is already signed`);
  }
  return { timestamp, signature };
}
