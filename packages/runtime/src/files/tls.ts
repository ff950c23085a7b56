import { createSecureContext } from "node:tls";
import { check } from "@quorate/types";
import { messageOf, UserError } from "../errors.ts";
import { readUserFile } from "./read.ts";

function parsePem(text: string, label: string): string {
  check(text.includes(`${label}-----`), `expected a ${label.toLowerCase()} in PEM form`);
  // OpenSSL takes a blank line for the end of a block's headers.
  const lines = text.split("\n").flatMap((line) => line.trim() || []);
  return `${lines.join("\n")}\n`;
}

/** Gives the PEM text of each file that a section of the config names. */
export function readTlsFiles<Files extends { readonly cert: string; readonly key: string }>(
  section: string,
  paths: Files,
): Files {
  const read = ([name, file]: [string, string]): [string, string] => {
    const label = name === "key" ? "PRIVATE KEY" : "CERTIFICATE";
    const namedBy = `${section}.tls_${name}_file`;
    return [name, readUserFile(file, (text) => parsePem(text, label), { namedBy })];
  };
  const texts = { ...paths, ...Object.fromEntries(Object.entries(paths).map(read)) };
  try {
    createSecureContext(texts);
  } catch (error) {
    throw new UserError(`${paths.cert} and ${paths.key} are no usable pair: ${messageOf(error)}`);
  }
  return texts;
}
