import { explained } from "./flags.ts";

/** A StatefulSet's name has at most 52 characters, and the longest ends in `-rpc-gateway`. */
const MAX_SITE_NAME = 40;
const MAX_LABEL = 63;
/** Folders, services and networks that a generated folder has beside its sites. */
const TAKEN = [
  "k8s",
  "docs",
  "keys",
  "data",
  "secrets",
  "monitoring",
  "light-client",
  "peers",
  "clients",
  "unfinished",
];
/** Kustomize writes these unquoted, and they then stop being text. */
const YAML_WORDS = ["y", "n", "yes", "no", "on", "off", "true", "false", "null"];

function checkName(text: string, most: number): void {
  if (!/^[a-z]([-a-z0-9]*[a-z0-9])?$/.test(text) || text.length > most) {
    throw new Error(
      `expected at most ${most} lower-case letters, digits and hyphens, starting with a letter and not ending in a hyphen`,
    );
  }
  if (YAML_WORDS.includes(text)) throw new Error("YAML does not read this word as a name");
}

export const namespaceFlag = explained((text) => {
  checkName(text, MAX_LABEL);
  if (text !== "default" && !text.startsWith("kube-")) return text;
  throw new Error("expected a namespace of its own, since its policies apply to every pod there");
});

export const siteNameFlag = explained((text) => {
  checkName(text, MAX_SITE_NAME);
  if (TAKEN.includes(text)) throw new Error("the generated folder uses this name itself");
  if (!text.includes("validator")) return text;
  throw new Error('only the validator\'s own workload may have "validator" in its name');
});

export const domainFlag = explained((text) => {
  const isLabel = (label: string): boolean => /^[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?$/.test(label);
  const domain = text.toLowerCase();
  if (domain.length < 253 - MAX_SITE_NAME && domain.split(".").every(isLabel)) return domain;
  throw new Error("expected a domain such as rpc.example.com");
});

const IMAGE =
  /^([a-zA-Z0-9][a-zA-Z0-9.-]*(:\d+)?\/)?[a-z0-9][a-z0-9._-]*(\/[a-z0-9][a-z0-9._-]*)*(:\w[\w.-]{0,127})?(@sha256:[0-9a-f]{64})?$/;

export const imageFlag = explained((text) => {
  if (IMAGE.test(text)) return text;
  throw new Error("expected an image such as example.com/team/quorate:1.0");
});

export const pathInImageFlag = explained((text) => {
  if (/^\/[^/]/.test(text) && !text.startsWith("/var/lib/quorate/")) return text;
  throw new Error("expected an absolute path outside /var/lib/quorate, where the volumes go");
});
