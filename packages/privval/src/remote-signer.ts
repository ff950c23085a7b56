import { equalBytes, NO_BYTES, type PublicKey, utf8 } from "@quorate/crypto";
import {
  comparePositions,
  type LastSigned,
  refuseStrayExtension,
  renderSigningRecord,
  repeatSigned,
  type Signer,
  SignerUnavailable,
  type SigningRecord,
  SigningRefused,
  type VoteSignatures,
} from "@quorate/replica/signing";
import type { ServiceContext } from "@quorate/runtime";
import type { Proposal, ProposalContent, VoteContent } from "@quorate/types";
import { type Exchange, PATIENCE_MS } from "./exchange.ts";
import { proposalRequest, type Request, voteRequest } from "./requests.ts";

/** A node that has left the validator set asks for no signature that could clear a failure. */
const FAILURE_STANDS_MS = 30_000;

/**
 * Has its signatures made elsewhere. The protocol cannot read the signer's own record, so each one
 * is recorded here too before it leaves, and recovery works as it does with a local key.
 */
export class RemoteSigner implements Signer {
  #failure: { readonly why: string; readonly atMs: number } | undefined;
  #record: SigningRecord | undefined;
  /** The record has no room for it, and a slow signer would be as late with it a second time. */
  #lastExtension: { readonly bytes: Uint8Array; readonly signature: Uint8Array } | undefined;
  /** Goes on when its caller has run out of patience, so that a late answer is still recorded. */
  #work: Promise<unknown> | undefined;

  constructor(
    readonly publicKey: PublicKey,
    record: SigningRecord | undefined,
    private readonly exchange: Exchange,
    private readonly context: Pick<ServiceContext, "config" | "clock" | "disk" | "fail">,
  ) {
    this.#record = record;
  }

  get lastSigned(): LastSigned | undefined {
    return this.#record;
  }

  /** Why the latest request failed, if it did so lately. */
  get failure(): string | undefined {
    const { why, atMs = 0 } = this.#failure ?? {};
    return this.context.clock.elapsedMs() - atMs < FAILURE_STANDS_MS ? why : undefined;
  }

  async signProposal(chainId: string, proposal: ProposalContent): Promise<Proposal> {
    const request = proposalRequest(chainId, this.publicKey, proposal);
    const { timestamp, signature } = await this.#inTime(chainId, request);
    return { ...proposal, timestamp, signature };
  }

  async signVote(
    chainId: string,
    vote: VoteContent,
    extension?: Uint8Array,
  ): Promise<VoteSignatures> {
    refuseStrayExtension(vote, extension);
    return this.#inTime(chainId, voteRequest(chainId, this.publicKey, vote, extension));
  }

  /** Resolves once no request or write is under way. */
  async settled(): Promise<void> {
    await this.#work;
  }

  #inTime(chainId: string, request: Request): Promise<VoteSignatures> {
    const late = `the signer has not answered in ${PATIENCE_MS / 1000} s`;
    if (this.#work) return Promise.reject(new SignerUnavailable(late));
    return new Promise((resolve, reject) => {
      const giveUp = (error: unknown): void => {
        if (error instanceof SignerUnavailable) {
          this.#failure = { why: error.message, atMs: this.context.clock.elapsedMs() };
        }
        // The caller may have left by now, and a failed write must still stop the node.
        if (!(error instanceof SigningRefused)) this.context.fail(error);
        reject(error);
      };
      const cancel = this.context.clock.after(PATIENCE_MS, () =>
        giveUp(new SignerUnavailable(late)),
      );
      this.#work = this.#checkForUnknownLock(chainId, request)
        .then(() => this.#sign(request))
        .finally(() => {
          cancel();
          this.#work = undefined;
        })
        .then(resolve, giveUp);
    });
  }

  /**
   * A signer guards against signing twice, but knows nothing of locks. If it served another home at
   * this height, the validator may hold a lock that this one has never seen. So a height that would
   * begin in a later round begins with a nil prevote for round 0, which is never sent: a signer
   * that grants it has precommitted nothing at this height.
   */
  async #checkForUnknownLock(chainId: string, request: Request): Promise<void> {
    const { height, round, timestamp } = request;
    if (round === 0 || (this.#record?.height ?? 0) >= height) return;
    if (this.context.config.consensus.unsafeForgetLockAtHeight === height) return;
    const vote = { type: "prevote", height, round: 0, blockId: undefined, timestamp } as const;
    try {
      await this.#sign(voteRequest(chainId, this.publicKey, vote));
    } catch (error) {
      if (!(error instanceof SignerUnavailable)) throw error;
      throw new SignerUnavailable(
        `${error.message}; this node sits out height ${height} until the signer shows that it ` +
          'holds no lock there; see "Safety" in docs/remote-signers.md',
      );
    }
  }

  async #sign(request: Request): Promise<VoteSignatures> {
    const last = this.#record;
    if (!last || comparePositions(request, last) > 0) return this.#obtainAndRecord(request);
    const first = repeatSigned(this.publicKey, last, request);
    const extensionSignature = await this.#signExtension(request);
    this.#failure = undefined;
    return { ...first, extensionSignature };
  }

  async #signExtension(request: Request): Promise<Uint8Array> {
    const [bytes, known] = [request.extensionBytes, this.#lastExtension];
    if (!bytes) return NO_BYTES;
    if (known && equalBytes(known.bytes, bytes)) return known.signature;
    return (await this.#obtain(request)).extensionSignature;
  }

  async #obtain(request: Request): Promise<VoteSignatures> {
    const signatures = await this.exchange.obtain(request);
    const bytes = request.extensionBytes;
    this.#lastExtension = bytes && { bytes, signature: signatures.extensionSignature };
    return signatures;
  }

  async #obtainAndRecord(request: Request): Promise<VoteSignatures> {
    const { disk, config } = this.context;
    const signatures = await this.#obtain(request);
    const { height, round, step, blockId } = request;
    const { timestamp, signature } = signatures;
    const signBytes = request.signBytesAt(timestamp);
    const record = { height, round, step, blockId, timestamp, signBytes, signature };
    await disk.replace(config.privValidatorStateFile, utf8(renderSigningRecord(record)));
    this.#record = record;
    this.#failure = undefined;
    return signatures;
  }
}
