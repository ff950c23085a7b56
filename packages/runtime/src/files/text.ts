import { InvalidDataError } from "@quorate/types";

/** Every format here starts with ASCII, so a zero byte shows UTF-16 even without a mark. */
export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

function unreadableAt(text: string, character: string): InvalidDataError {
  let line = 1;
  const end = text.indexOf(character);
  for (let at = text.indexOf("\n"); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) line++;
  return new InvalidDataError(`line ${line}: expected text saved as UTF-8 or UTF-16`);
}

/** Never repairs: a guessed character would give this node another `app_state` than its peers. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw unreadableAt(new TextDecoder(encoding).decode(bytes), "\uFFFD");
  }
  if (text.includes("\0")) throw unreadableAt(text, "\0");
  // The decoder drops one mark. A tool that took it for text has added another.
  return text.replace(/^\uFEFF+/, "");
}
