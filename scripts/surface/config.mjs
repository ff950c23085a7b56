import { factsOf } from "./record.mjs";

export const HOME = "/home";
const ID = "ab".repeat(20);

/** Each key is tried with these, so the record holds what it reads and not how it words a refusal. */
const SAMPLES = {
  boolean: true,
  zero: 0,
  number: 7,
  "quoted number": "7",
  "empty text": "",
  "zero duration": "0s",
  duration: "1m30s",
  time: "2030-01-31T12:00:00Z",
  fraction: "2/3",
  hash: "AB".repeat(32),
  "node id": ID,
  peer: `${ID}@127.0.0.1:7`,
  "tcp://": "tcp://127.0.0.1:7",
  "unix://": "unix://socket",
  "http://": "http://127.0.0.1:7",
  "nats://": "nats://127.0.0.1:7",
  list: [],
};
const ANY_TEXT = "any text at all";

function refusalOf(kind, raw) {
  try {
    kind.read(raw, HOME);
    return undefined;
  } catch (error) {
    return error.message;
  }
}

function acceptedBy(kind) {
  const accepts = (raw) => refusalOf(kind, raw) === undefined;
  const refusal = refusalOf(kind, ANY_TEXT);
  const samples = Object.entries(SAMPLES).filter(([, raw]) => accepts(raw));
  if (refusal === undefined) {
    const others = samples.filter(([, raw]) => raw === "" || typeof raw !== "string");
    return ["text", ...others.map(([name]) => name)];
  }
  // A key with a fixed set of words names them when it refuses another.
  const words = (refusal.match(/"[a-z][a-z-]*"/g) ?? []).filter((word) =>
    accepts(JSON.parse(word)),
  );
  return [...samples.map(([name]) => name), ...words];
}

/** The settings of one section of `config.toml`, and the default of each. */
export function settingFacts(section, settings, defaults) {
  return Object.entries(settings).flatMap(([field, setting]) => {
    const kinds = new Map();
    setting.read((key, kind, fallback) => {
      kinds.set(key, kind);
      return fallback;
    }, defaults[field]);
    const written = setting.write(defaults[field], HOME);
    return setting.keys.flatMap((key, index) =>
      factsOf(section ? `${section}.${key}` : key, {
        default: JSON.stringify(written[index]),
        accepts: acceptedBy(kinds.get(key)),
      }),
    );
  });
}

/** The keys of a file that a zod schema reads. */
export function schemaFacts(path, schema) {
  const { shape, element, innerType, in: input, out } = schema.def;
  if (element) return schemaFacts(`${path}[]`, element);
  // A pipe has its shape on the side that is no mere function.
  const inner = innerType ?? (out?.def.shape || out?.def.element ? out : input);
  if (inner) return schemaFacts(path, inner);
  const keys = Object.entries(shape ?? {});
  return [
    ...factsOf(path, {
      requires: keys.filter(([, each]) => !each.safeParse(undefined).success).map(([key]) => key),
    }),
    ...keys.flatMap(([key, each]) => schemaFacts(`${path}.${key}`, each)),
  ];
}
