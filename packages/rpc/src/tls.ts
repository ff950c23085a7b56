import { readFile } from "node:fs/promises";
import { createSecureContext } from "node:tls";
import { decodeText, messageOf, type RpcConfig, UserError } from "@quorate/runtime";

/** PEM text. */
export interface Credentials {
  readonly cert: string;
  readonly key: string;
}

export async function readTls(paths: NonNullable<RpcConfig["tls"]>): Promise<Credentials> {
  async function read(name: keyof Credentials, label: string): Promise<string> {
    const text = await readFile(paths[name])
      .then(decodeText)
      .catch((error: unknown) => {
        throw new UserError(`rpc.tls_${name}_file: ${messageOf(error)}`);
      });
    if (text.includes(`${label}-----`)) return text;
    throw new UserError(`${paths[name]}: expected a ${label.toLowerCase()} in PEM form`);
  }
  const credentials = {
    cert: await read("cert", "CERTIFICATE"),
    key: await read("key", "PRIVATE KEY"),
  };
  try {
    createSecureContext(credentials);
  } catch (error) {
    throw new UserError(`${paths.cert} and ${paths.key} are no usable pair: ${messageOf(error)}`);
  }
  return credentials;
}
