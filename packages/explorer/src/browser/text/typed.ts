// Reads what a person has typed or pasted.
import { toBase64, utf8 } from "@quorate/crypto";
import { type Encoding, hexToBase64 } from "./bytes.ts";

export function hashIn(text: string): string | undefined {
  return /^(?:0x)?([0-9a-f]{64})$/i.exec(text)?.[1]?.toUpperCase();
}

/** Heights are shown with commas, so they may be pasted with them. But "1,5" is not 15. */
export function wholeNumberIn(text: string | null): number | undefined {
  if (!text || !/^(\d{1,15}|[1-9]\d{0,2}(,\d{3}){1,4})$/.test(text)) return undefined;
  return Number(text.replaceAll(",", ""));
}

/** Text is taken exactly; the other two may hold white space. */
export function typedToBase64(typed: string, encoding: Encoding): string {
  if (encoding === "Text") return toBase64(utf8(typed));
  const compact = typed.replace(/\s/g, "");
  const digits = encoding === "Hex" ? compact.replace(/^0x/i, "") : compact;
  const stray = (encoding === "Hex" ? /[^0-9a-f]/iu : /[^A-Za-z0-9+/=]/u).exec(digits);
  if (stray) throw new Error(`“${stray[0]}” is not a ${encoding.toLowerCase()} digit.`);
  if (encoding === "Hex") {
    if (digits.length % 2 === 1) throw new Error("Hex needs an even number of digits.");
    return hexToBase64(digits);
  }
  try {
    return btoa(atob(digits));
  } catch {
    throw new Error("This base64 has the wrong length or padding.");
  }
}
