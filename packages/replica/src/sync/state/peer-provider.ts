import { type HeaderSource, ProviderError } from "@quorate/light";
import {
  check,
  InvalidDataError,
  required,
  type SignedHeader,
  signedHeaderFromProto,
  type ValidatorSet,
  validatorSetFromProto,
} from "@quorate/types";
import type { Asker } from "../asker.ts";
import { askForHeaders } from "../headers.ts";

type Fetched = SignedHeader & { readonly validators: ValidatorSet };

/** A peer as the light client's primary or witness, so that state sync needs no RPC server. */
export class PeerProvider implements HeaderSource {
  readonly name: string;
  /** The light client asks for a header and then for its validators, and one answer has both. */
  #last: Fetched | undefined;

  constructor(
    private readonly asker: Asker,
    private readonly patienceMs: number,
  ) {
    this.name = `peer ${asker.link.node.id}`;
  }

  async signedHeader(height: number, signal?: AbortSignal): Promise<SignedHeader> {
    const { header, commit } = await this.#fetch(height, signal);
    return { header, commit };
  }

  async validators(height: number, signal?: AbortSignal): Promise<ValidatorSet> {
    return (await this.#fetch(height, signal)).validators;
  }

  async #fetch(height: number, signal: AbortSignal | undefined): Promise<Fetched> {
    if (this.#last?.header.height === height) return this.#last;
    const terms = { patienceMs: this.patienceMs, isWanted: () => !signal?.aborted };
    try {
      const [found] = await askForHeaders(this.asker, height, 1, terms);
      const kept = required(found, "its answer");
      const signed = signedHeaderFromProto(kept.signedHeader);
      check(signed.header.height === height, "its answer is of another height");
      this.#last = { ...signed, validators: validatorSetFromProto(kept.validators) };
      return this.#last;
    } catch (error) {
      if (!(error instanceof InvalidDataError)) throw error;
      throw new ProviderError(`${this.name} gave no header ${height}: ${error.message}`);
    }
  }
}
