import { readFile } from "node:fs/promises";
import { createSecureContext } from "node:tls";
import { messageOf, type SiteConfig, UserError } from "@quorate/runtime";

/** The site's credentials, as PEM text. */
export interface SiteTls {
  readonly ca: string;
  readonly cert: string;
  readonly key: string;
}

export async function readSiteTls(paths: NonNullable<SiteConfig["tls"]>): Promise<SiteTls> {
  async function read(name: keyof SiteTls, label: string): Promise<string> {
    const text = await readFile(paths[name], "utf8").catch((error: unknown) => {
      throw new UserError(`cannot read the site's TLS ${name}: ${messageOf(error)}`);
    });
    if (text.includes(`${label}-----`)) return text;
    throw new UserError(`${paths[name]}: expected a ${label.toLowerCase()} in PEM form`);
  }
  const tls = {
    ca: await read("ca", "CERTIFICATE"),
    cert: await read("cert", "CERTIFICATE"),
    key: await read("key", "PRIVATE KEY"),
  };
  try {
    createSecureContext(tls);
  } catch (error) {
    throw new UserError(`${paths.cert} and ${paths.key} are no usable pair: ${messageOf(error)}`);
  }
  return tls;
}
