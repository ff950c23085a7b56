import type { Ballot, Message, Status, Tenderbake } from "@quorate/protocols/tenderbake";
import type { Breach, Watcher } from "../../entrant.ts";
import { bufferBound } from "./bounds.ts";

type Report = (breach: Breach) => void;

const valueIn = ({ parent, digest }: Ballot): string => `${digest} on ${parent}`;

/** The certificates that correct nodes have held, by level. */
class Certified {
  readonly #byLevel = new Map<number, Map<string, Ballot>>();

  constructor(private readonly report: Report) {}

  add(ballot: Ballot): void {
    const known = this.#byLevel.get(ballot.level) ?? new Map<string, Ballot>();
    this.#byLevel.set(
      ballot.level,
      known.set(`${ballot.type} ${ballot.round} ${valueIn(ballot)}`, ballot),
    );
    for (const other of known.values()) {
      if (valueIn(other) === valueIn(ballot)) continue;
      const [early, late] = other.round <= ballot.round ? [other, ballot] : [ballot, other];
      const detail = `level ${ballot.level} has two values certified, in rounds ${early.round} and ${late.round}`;
      if (early.round === late.round) this.report({ property: "one-value-a-round", detail });
      // A value names its parent, so this also holds all to the same blocks below their heads.
      else if (early.type === "endorse") this.report({ property: "decision-stands", detail });
    }
  }
}

function brokenByChange(before: Status, after: Status, isRestart: boolean): string | false {
  if (after.level !== before.level) return after.level < before.level && "fitness-grows";
  if ((after.lock?.round ?? 0) < (before.lock?.round ?? 0)) return "lock-kept";
  // Preendorsements are saved only with the next signature, so a restart may forget the latest.
  const gain = isRestart ? 1 : after.endorsableRound - before.endorsableRound;
  return (gain || before.headRound - after.headRound) < 0 && "fitness-grows";
}

/** `shownRound` is the latest round of preendorsements that its value has been proposed with. */
function brokenBySigning(
  node: number,
  ballot: Ballot,
  status: Status,
  shownRound: number,
): string | false {
  if (!status.bakers.includes(node)) return "observers-are-silent";
  if (ballot.type === "propose") return false;
  if (ballot.type === "preendorse") {
    const { lock } = status;
    return !!lock && valueIn(lock) !== valueIn(ballot) && shownRound < lock.round && "lock-obeyed";
  }
  const isBehind = (it: Ballot | null | undefined): boolean =>
    it?.round === ballot.round && valueIn(it) === valueIn(ballot);
  const isJustified = isBehind(status.lock) && isBehind(status.endorsable?.certificate.subject);
  return !isJustified && "endorsement-is-locked";
}

/** Lemmas 1 to 5, and the guards of "Formally Documenting Tenderbake". */
export function watchInvariants(report: Report): Watcher<Message> {
  const certified = new Certified(report);
  const statuses = new Map<number, Status>();
  const used = new Set<string>();
  const shownRounds = new Map<string, number>();
  const justSigned: Ballot[] = [];
  return {
    sent({ from, to, message }) {
      if (from === to && "subject" in message) justSigned.push(message.subject);
    },
    handled(node, machine, input) {
      const { status, buffered } = machine as Tenderbake;
      const { level, round, lock, endorsable, head } = status;
      const check = (property: string | false, more = ""): void => {
        if (property)
          report({ property, detail: `node ${node} at level ${level}, round ${round}${more}` });
      };
      if (input.kind === "message" && input.message.kind === "propose") {
        const value = valueIn(input.message.subject);
        const shown = input.message.preendorsements?.subject.round ?? 0;
        shownRounds.set(value, Math.max(shown, shownRounds.get(value) ?? 0));
      }
      for (const ballot of justSigned.splice(0)) {
        const slot = `${node} ${ballot.level} ${ballot.round} ${ballot.type}`;
        check(used.has(slot) && "one-vote", ` signed a second ${ballot.type}`);
        check(brokenBySigning(node, ballot, status, shownRounds.get(valueIn(ballot)) ?? 0));
        used.add(slot);
      }
      check(buffered > bufferBound(status.bakers.length) && "buffer-bound", ` holds ${buffered}`);
      check((lock?.round ?? 0) > status.endorsableRound && "lock-is-endorsable");
      const before = statuses.get(node);
      statuses.set(node, status);
      if (before) check(brokenByChange(before, status, input.kind === "start"));
      if (endorsable && endorsable !== before?.endorsable)
        certified.add(endorsable.certificate.subject);
      if (head && head !== before?.head) certified.add(head.subject);
    },
  };
}
