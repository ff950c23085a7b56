import {
  type Effect,
  hashOf,
  type Input,
  type Machine,
  quorumOf,
  type Seat,
  type Signature,
  send,
  sign,
  timer,
} from "@quorate/protocols/kit";
import type { Ballot, Block, Proposal, Quorum } from "@quorate/protocols/tenderbake";
import {
  type Accountable,
  type Justified,
  PublishedScheme,
  signCiting,
} from "@quorate/protocols/tenderbake-accountable";
import type { Means } from "../../entrant.ts";
import { type Act, PHASE_MS, type Plot } from "./plot.ts";

type Heard = Extract<Justified, { subject: Ballot }>;
type Vote = Signature & { readonly justifications?: unknown };

/** One machine with every faulty key. It acts in the middle of each phase, under either scheme. */
export class Coalition implements Machine<Justified> {
  readonly buffered = 0;
  readonly #heard: Heard[] = [];
  readonly #payloads = new Map<Act["value"], string>();
  readonly #quorums: Quorum[] = [];
  readonly #withheld: { readonly act: Act; readonly block: Block }[] = [];
  readonly #parent: string;
  readonly #mayCite: boolean;

  constructor(
    private readonly means: Means<Justified>,
    private readonly plot: Plot,
  ) {
    const { status, scheme } = means.correct() as Accountable;
    this.#parent = status.parent;
    this.#mayCite = !(scheme instanceof PublishedScheme);
  }

  handle(input: Input<Justified>): Effect<Justified>[] {
    const { acts } = this.plot;
    const rounds = Math.max(...acts.map(({ round }) => round));
    if (input.kind === "start") {
      return Array.from({ length: 3 * rounds }, (_, step) =>
        timer((step + 0.5) * PHASE_MS, String(step)),
      );
    }
    if (input.kind === "message") {
      if ("subject" in input.message) this.#heard.push(input.message);
      return [];
    }
    const step = Number(input.name);
    const due = acts.filter(({ round }) => round === Math.floor(step / 3) + 1);
    if (step % 3 === 0) return due.flatMap((act) => this.#propose(act));
    if (step % 3 === 1) return due.flatMap((act) => this.#preendorse(act));
    for (const act of due) this.#endorse(act);
    return step === 3 * rounds - 1
      ? this.#withheld.flatMap((it) => this.#release(it.act, it.block))
      : [];
  }

  #propose(act: Act): Effect<Justified>[] {
    const { bakers } = this.plot;
    const proposer = bakers[(act.round - 1) % bakers.length];
    const ally = this.means.allies.find(({ index }) => index === proposer);
    const proposal = ally
      ? this.#proposalBy(ally, act)
      : this.#heard.find((it) => it.kind === "propose" && it.subject.round === act.round);
    if (proposal?.kind !== "propose") return [];
    this.#payloads.set(act.value, proposal.payload);
    return act.preendorsers.map((to) => this.#show(to, proposal));
  }

  #proposalBy(ally: Seat, act: Act): Proposal {
    const payload = this.#payloads.get(act.value) ?? ally.payload();
    this.#payloads.set(act.value, payload);
    const signed = sign(ally, this.#ballot(act, "propose"));
    const { digest } = signed.subject;
    const preendorsements =
      this.#quorums.find(
        ({ subject }) => subject.round === act.cites && subject.digest === digest,
      ) ?? null;
    return { kind: "propose", ...signed, payload, parentCertificate: null, preendorsements };
  }

  #preendorse(act: Act): Effect<Justified>[] {
    const subject = this.#ballot(act, "preendorse");
    const endorsable = this.#certify(act, subject, act.preendorsers, (ally) => {
      const cites = this.#mayCite && this.means.random.chance(0.5) ? (act.cites ?? 0) : 0;
      return { signer: ally.index, signature: signCiting(ally, subject, cites) };
    });
    this.#quorums.push(endorsable.certificate);
    return (act.endorsers ?? []).map((to) =>
      this.#show(to, { kind: "preendorsements", endorsable }),
    );
  }

  #endorse(act: Act): void {
    const subject = this.#ballot(act, "endorse");
    const justifications = this.#quorums.filter((it) => it.subject.round === act.attaches);
    const block = this.#certify(act, subject, act.endorsers ?? [], (ally) => ({
      signer: ally.index,
      signature: sign(ally, subject).signature,
      justifications,
    }));
    this.#withheld.push({ act, block });
  }

  #release({ decider, strips }: Act, block: Block): Effect<Justified>[] {
    if (decider === undefined) return [];
    const reply = { kind: "chain", base: null, endorsable: null, hasMore: false } as const;
    const signatures = block.certificate.signatures.map(({ signer, signature }) => ({
      signer,
      signature,
    }));
    const stripped = { ...block, certificate: { ...block.certificate, signatures } };
    const whole = this.#show(decider, { ...reply, blocks: [block] });
    return strips ? [send(decider, { ...reply, blocks: [stripped] }), whole] : [whole];
  }

  #ballot({ round, value }: Act, type: Ballot["type"]): Ballot {
    const digest = hashOf(this.#payloads.get(value) ?? "");
    return { type, level: 1, round, parent: this.#parent, digest };
  }

  /** The votes that these correct nodes really cast, and as many faulty ones as a quorum lacks. */
  #certify(
    act: Act,
    subject: Ballot,
    voters: readonly number[],
    voteOf: (ally: Seat) => Vote,
  ): Block {
    const cast = this.#heard
      .filter(
        ({ signer, subject: { type, round, digest } }) =>
          voters.includes(signer) &&
          type === subject.type &&
          round === subject.round &&
          digest === subject.digest,
      )
      .map(({ signer, signature, justifications }: Vote) => ({
        signer,
        signature,
        justifications,
      }));
    const lacking = Math.max(0, quorumOf(this.plot.bakers.length) - cast.length);
    const signatures = [
      ...cast,
      ...this.means.random.shuffled(this.means.allies).slice(0, lacking).map(voteOf),
    ];
    return { payload: this.#payloads.get(act.value) ?? "", certificate: { subject, signatures } };
  }

  #show(to: number, message: Justified): Effect<Justified> {
    return send(to, { ...message, bundle: [...this.#quorums] });
  }
}
