import { NO_BYTES, type PrivateKey, type PublicKey, utf8 } from "@quorate/crypto";
import { UserError } from "@quorate/runtime";
import type { Disk } from "@quorate/storage";
import {
  extensionSignBytes,
  type Proposal,
  type ProposalContent,
  proposalSignBytes,
  type VoteContent,
  voteSignBytes,
} from "@quorate/types";
import { readSigningRecord, renderSigningRecord, type SigningRecord } from "./record.ts";
import { repeatSigned, type Signed, type SigningRequest } from "./repeat.ts";
import {
  comparePositions,
  type LastSigned,
  refuseStrayExtension,
  type Signer,
  type VoteSignatures,
} from "./signer.ts";

/** Signs with a key in memory, and records each signature durably before it lets it go. */
export class FileSigner implements Signer {
  #record: SigningRecord | undefined;
  /** Requests wait for each other. After a failed write this stays rejected, so none signs again. */
  #recorded: Promise<void> | undefined;

  private constructor(
    private readonly key: PrivateKey,
    private readonly disk: Disk,
    private readonly path: string,
    record: SigningRecord | undefined,
  ) {
    this.#record = record;
  }

  static async open(key: PrivateKey, disk: Disk, path: string): Promise<FileSigner> {
    const found = await readSigningRecord(disk, path);
    if (!found) {
      throw new UserError(
        `${disk.locate(path)} is missing. It records what the validator's key has signed, and ` +
          "without it the key could sign twice. Bring it from where the key was last used.",
      );
    }
    return new FileSigner(key, disk, path, found.record);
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
    refuseStrayExtension(vote, extension);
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

  async #sign(request: SigningRequest): Promise<Signed> {
    const last = this.#record;
    if (last && comparePositions(request, last) <= 0) {
      await this.#recorded;
      const repeated = repeatSigned(this.publicKey, last, request);
      // A killed process may have left its record readable, but not yet durable.
      this.#recorded ??= this.#write(last);
      await this.#recorded;
      return repeated;
    }
    const { height, round, step, blockId, timestamp } = request;
    const signBytes = request.signBytesAt(timestamp);
    const signature = this.key.sign(signBytes);
    const record = { height, round, step, blockId, timestamp, signBytes, signature };
    this.#record = record;
    this.#recorded = Promise.resolve(this.#recorded).then(() => this.#write(record));
    await this.#recorded;
    return { timestamp, signature };
  }

  #write(record: SigningRecord): Promise<void> {
    return this.disk.replace(this.path, utf8(renderSigningRecord(record)));
  }
}
