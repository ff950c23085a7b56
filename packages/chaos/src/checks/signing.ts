import { PROPOSER, type Signing, STEPS } from "../history.ts";

/**
 * A height of four validators takes at least seven messages. A watcher that is only ever sent
 * decisions sees three or four, and one that keeps up misses some while sentries are down.
 */
const LEAST_SEEN_PER_HEIGHT = 5;

function placeOf({ step, height, round }: Signing): string {
  return `${step} at height ${height}, round ${round}`;
}

export function isBefore(first: Signing, second: Signing): boolean {
  const steps = STEPS.indexOf(first.step) - STEPS.indexOf(second.step);
  return (first.height - second.height || first.round - second.round || steps) < 0;
}

/** Stricter than evidence, which needs two blocks: even the times must be equal. */
export function* doubleSignings(signings: readonly Signing[]): Generator<string> {
  const firstAt = new Map<string, Signing>();
  for (const signing of signings) {
    const signer = signing.step === "proposal" ? PROPOSER : signing.signer;
    const place = `${signer} signed a second ${placeOf(signing)}`;
    const first = firstAt.get(place) ?? signing;
    firstAt.set(place, first);
    if (first.signBytes === signing.signBytes) continue;
    yield `${place}: ${first.signBytes} (${first.source}), ${signing.signBytes} (${signing.source})`;
  }
}

/** A record is never behind an earlier record, nor behind a vote that had already left. */
export function* recordsGoneBack(signings: readonly Signing[]): Generator<string> {
  const furthestOf = new Map<string, Signing>();
  for (const signing of signings) {
    const furthest = furthestOf.get(signing.signer);
    if (!furthest || !isBefore(signing, furthest)) furthestOf.set(signing.signer, signing);
    else if (signing.source === "record") {
      yield `the record of ${signing.signer} shows a ${placeOf(signing)}, ` +
        `after the ${furthest.source} showed a ${placeOf(furthest)}`;
    }
  }
}

/** Keeps the two checks above from passing for want of anything to compare. */
export function* blindSpots(
  signings: readonly Signing[],
  validators: readonly string[],
  heights: number,
): Generator<string> {
  const wire = signings.filter(({ source }) => source === "wire");
  if (wire.length < LEAST_SEEN_PER_HEIGHT * heights) {
    yield `only ${wire.length} signed messages were seen in ${heights} heights`;
  }
  for (const step of STEPS) {
    if (!wire.some((each) => each.step === step)) yield `no ${step} was seen`;
  }
  for (const validator of validators) {
    for (const source of ["wire", "record"]) {
      if (signings.some((each) => each.signer === validator && each.source === source)) continue;
      yield `the ${source} showed nothing that ${validator} signed`;
    }
  }
}
