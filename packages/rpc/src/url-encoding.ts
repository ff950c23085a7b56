// A URL can carry any bytes, so its values are held as strings of one character per byte.

function percentDecode(text: string): string {
  return text.replace(/\+|%([0-9a-f]{2})/gi, (_, hex?: string) =>
    hex === undefined ? " " : String.fromCharCode(Number.parseInt(hex, 16)),
  );
}

/** The first value of each wanted name. An empty value counts as absent, as in CometBFT. */
export function parseQuery(query: string, wanted: readonly string[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const [, name = "", value = ""] of query.matchAll(/(?:^|&)(\w+)=([^&]+)/g)) {
    if (wanted.includes(name) && !values.has(name)) values.set(name, percentDecode(value));
  }
  return values;
}

export function hexBytes(text: string): Buffer | undefined {
  return text.length % 2 === 0 && /^[0-9a-f]*$/i.test(text) ? Buffer.from(text, "hex") : undefined;
}

export function unquote(value: string): string | undefined {
  const quoted = value.length >= 2 && value.startsWith('"') && value.endsWith('"');
  return quoted ? value.slice(1, -1) : undefined;
}

const ESCAPE = /\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}|\\u[0-9a-f]{4}|\\.?/gis;

/** Takes `0x` and hex, or quoted text with JSON's escapes. */
export function urlBytes(value: string): Buffer | undefined {
  if (/^0x/i.test(value)) return hexBytes(value.slice(2));
  try {
    const bytes = unquote(value)?.replace(ESCAPE, (sequence) =>
      Buffer.from(JSON.parse(`"${sequence}"`) as string).toString("latin1"),
    );
    return bytes === undefined ? undefined : Buffer.from(bytes, "latin1");
  } catch {
    return undefined;
  }
}
