import { concatBytes, utf8 } from "@quorate/crypto";
import { ConflictingVotes, EvidencePoolDefinition } from "@quorate/proto/evidence";
import type { Cancel, Clock, Logger } from "@quorate/runtime";
import { bytesKey, type Entry, type KeyValueStore, removal, wholeTable } from "@quorate/storage";
import { CallError, type Client, type Site } from "@quorate/transport";
import {
  type Evidence,
  evidenceFromProto,
  type Vote,
  voteToProto,
  withoutExtension,
} from "@quorate/types";
import type { ChainReader } from "../chain/reader.ts";
import { Table } from "../chain/tables.ts";
import { keepDialling } from "./redial.ts";

/** One conflict convicts, so while the service is away, those beyond a few per offender can go. */
const CONFLICTS_PER_OFFENDER = 16;
const RETRY_MS = 1000;

export interface EvidenceLinkPorts {
  readonly site: Site;
  readonly clock: Clock;
  readonly logger: Logger;
  readonly database: KeyValueStore;
  readonly store: ChainReader;
  later(work: Promise<unknown>): void;
  changed(): void;
}

/** Reports conflicting votes until the evidence service has them, and hears what it offers. */
export class EvidenceLink {
  offered: readonly Evidence[] = [];
  readonly #pool: Client<EvidencePoolDefinition>;
  #saving: Promise<void> = Promise.resolve();
  #cancelRetry: Cancel | undefined;
  #isReporting = false;
  /** Spares nearly every block a search of the store. */
  #mayHaveConflicts = true;
  #stopped = false;

  constructor(private readonly ports: EvidenceLinkPorts) {
    this.#pool = ports.site.connect(EvidencePoolDefinition);
  }

  get hasPending(): boolean {
    return this.offered.some((evidence) => !this.ports.store.hasOffence(evidence));
  }

  /** A sentry proposes nothing, so it needs no offers. */
  start(wantsOffers: boolean): () => Promise<void> {
    const hangUp = wantsOffers ? this.#listenToOffers() : undefined;
    this.reportNow();
    return () => {
      this.#stopped = true;
      this.#cancelRetry?.();
      hangUp?.();
      return this.#saving.catch(() => undefined);
    };
  }

  keep(first: Vote, second: Vote): void {
    this.#saving = this.#saving.then(() => this.#save(first, second));
    this.ports.later(this.#saving);
  }

  /** Call after each block too: the service takes no conflict before its height is committed. */
  reportNow(): void {
    if (this.#isReporting || this.#stopped || !this.#mayHaveConflicts) return;
    this.#cancelRetry?.();
    const conflicts = this.#unreported();
    this.#mayHaveConflicts = conflicts.length > 0;
    if (conflicts.length > 0) this.ports.later(this.#report(conflicts));
  }

  #listenToOffers(): Cancel {
    return keepDialling(this.ports.clock, this.#pool.offers, () => ({
      message: ({ evidence }) => {
        this.offered = evidence.map(evidenceFromProto);
        this.ports.changed();
      },
      // What was offered stays good, and is checked again before it is proposed.
      closed: () => undefined,
    }));
  }

  #unreported(): Entry[] {
    return [...this.ports.database.range(wholeTable(Table.conflict))];
  }

  async #save(first: Vote, second: Vote): Promise<void> {
    const { database } = this.ports;
    if (this.#stopped) return;
    const start = bytesKey(Table.conflict, first.validatorAddress);
    const end = concatBytes([start, Uint8Array.of(0xff)]);
    if ([...database.range({ start, end })].length >= CONFLICTS_PER_OFFENDER) return;
    const key = concatBytes([start, utf8(`${first.height}/${first.round}/${first.type}`)]);
    const [a, b] = [first, second].map((vote) => voteToProto(withoutExtension(vote)));
    await database.write([
      { key, value: ConflictingVotes.encode({ first: a, second: b }).finish() },
    ]);
    this.#mayHaveConflicts = true;
    this.reportNow();
  }

  async #report(conflicts: readonly Entry[]): Promise<void> {
    this.#isReporting = true;
    const settled = await Promise.all(conflicts.map(({ value }) => this.#isSettled(value)));
    if (this.#stopped) return;
    const done = conflicts.filter((_, index) => settled[index]);
    const deletions = done.map(({ key }) => removal(key));
    if (deletions.length > 0) await this.ports.database.write(deletions);
    this.#isReporting = false;
    if (!this.#stopped)
      this.#cancelRetry = this.ports.clock.after(RETRY_MS, () => this.reportNow());
  }

  async #isSettled(conflict: Uint8Array): Promise<boolean> {
    try {
      await this.#pool.report(ConflictingVotes.decode(conflict));
      return true;
    } catch (error) {
      if (!(error instanceof CallError)) throw error;
      if (error.code !== "invalid") return false;
      this.ports.logger.error({ why: error.message }, "the evidence service refused a conflict");
      return true;
    }
  }
}
