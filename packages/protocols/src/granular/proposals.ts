import type { Certificate } from "../kit/index.ts";
import type { Certified, Proposal, Vote } from "./messages.ts";

/** One height's well-formed proposals: the first of each value in each view. */
export class Proposals {
  readonly #byView = new Map<number, Proposal[]>();
  readonly #payloads = new Map<string, string>();
  size = 0;

  constructor(private readonly printed: string | undefined) {}

  has({ subject }: Proposal): boolean {
    return this.of(subject.view).some((held) => held.subject.value === subject.value);
  }

  add(proposal: Proposal): void {
    const { view, value } = proposal.subject;
    this.#byView.set(view, [...this.of(view), proposal]);
    this.#payloads.set(value, proposal.payload);
    this.size++;
  }

  of(view: number): readonly Proposal[] {
    return this.#byView.get(view) ?? [];
  }

  /** Line 19. Any two values conflict, whatever locks they come with. */
  conflictIn(view: number): boolean {
    const proposals = this.of(view);
    if (this.printed !== "conflict-pattern") return proposals.length > 1;
    return new Set(proposals.map(({ subject }) => subject.lockView)).size < proposals.length;
  }

  /** Votes name a value by its hash. A correct voter has relayed the value, so it will come. */
  *withPayloads(certificates: readonly Certificate<Vote>[]): Generator<Certified> {
    for (const certificate of certificates) {
      const payload = this.#payloads.get(certificate.subject.value);
      if (payload !== undefined) yield { certificate, payload };
    }
  }
}
