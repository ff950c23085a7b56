// One part of the surface is a list of facts, each `[subject, facet, value]`. A fact without a facet
// says that the subject exists.

/** Facets with several values, which a record lists with commas between. */
const LISTS = new Set(["accepts", "requires"]);

const keyOf = (fact) => JSON.stringify(fact);
const without = (facts, others) => {
  const known = new Set(others.map(keyOf));
  return facts.filter((fact) => !known.has(keyOf(fact)));
};

export function describe([subject, facet, value]) {
  return facet === undefined ? subject : `${subject}: ${facet}: ${value}`;
}

/** `facets` maps each to its value or values, and leaves out those that are undefined. */
export function factsOf(subject, facets = {}) {
  const details = Object.entries(facets).flatMap(([facet, values]) =>
    [values ?? []].flat().map((value) => [subject, facet, String(value)]),
  );
  return [[subject], ...details];
}

export function renderRecord(facts) {
  const subjects = new Map();
  for (const [subject, facet, value] of facts) {
    const facets = subjects.get(subject) ?? new Map();
    subjects.set(subject, facets);
    if (facet !== undefined) facets.set(facet, (facets.get(facet) ?? new Set()).add(value));
  }
  const lines = [...subjects.keys()]
    .sort()
    .flatMap((subject) => [
      subject,
      ...[...subjects.get(subject)].flatMap(([facet, values]) =>
        (LISTS.has(facet) ? [[...values].join(", ")] : [...values]).map(
          (value) => `  ${facet}: ${value}`,
        ),
      ),
    ]);
  return `${lines.join("\n")}\n`;
}

export function parseRecord(text) {
  let subject;
  return text.split(/\r?\n/).flatMap((line) => {
    const [, facet, value] = /^ {2}(.+?): (.*)$/.exec(line) ?? [];
    if (facet !== undefined) {
      return (LISTS.has(facet) ? value.split(", ") : [value]).map((each) => [subject, facet, each]);
    }
    if (line.trim() === "") return [];
    subject = line;
    return [[subject]];
  });
}

/**
 * A fact that is gone breaks its users. With `requires` it is the other way round: a subject may
 * come to demand less, but not more.
 */
export function compare(recorded, current) {
  const isDemandOn = (facts) => (fact) =>
    fact[1] === "requires" && facts.some(([subject]) => subject === fact[0]);
  const [gone, added] = [without(recorded, current), without(current, recorded)];
  const [relaxed, demanded] = [
    gone.filter(isDemandOn(current)),
    added.filter(isDemandOn(recorded)),
  ];
  const marked = (mark, facts) => facts.map((fact) => `${mark} ${describe(fact)}`);
  return {
    breaks: [...marked("-", without(gone, relaxed)), ...marked("+", demanded)],
    additions: [...marked("+", without(added, demanded)), ...marked("-", relaxed)],
  };
}
