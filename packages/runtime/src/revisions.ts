// What a home keeps of the chains that it has left after forks.
import { toHex, utf8 } from "@quorate/crypto";
import type { Disk } from "@quorate/storage";
import { UserError } from "./errors.ts";

const REVISIONS_PATH = "data/revisions";

/** The folder is laid out as a home, so that the old chain can be served from it. */
export interface RevisionPaths {
  readonly folder: string;
  readonly genesis: string;
  /** Written first. From then on nothing in the home runs on the old chain. */
  readonly certificate: string;
  /** The next revision's genesis, written last. From then on the home runs that. */
  readonly successor: string;
}

function pathsIn(name: string): RevisionPaths {
  const folder = `${REVISIONS_PATH}/${name}`;
  return {
    folder,
    genesis: `${folder}/config/genesis.json`,
    certificate: `${folder}/certificate.json`,
    successor: `${folder}/next_genesis.json`,
  };
}

export function revisionPaths(chainId: string): RevisionPaths {
  const escaped = (character: string): string => toHex(utf8(character)).replace(/../g, "%$&");
  return pathsIn(chainId.replace(/[^\w-]/gu, escaped));
}

export async function requireNoUnfinishedRecovery(disk: Disk): Promise<void> {
  for (const name of await disk.list(REVISIONS_PATH)) {
    if (!/^[\w%-]+$/.test(name)) continue;
    const { folder, certificate, successor } = pathsIn(name);
    const files = (await disk.list(folder)).map((file) => `${folder}/${file}`);
    if (!files.includes(certificate) || files.includes(successor)) continue;
    throw new UserError(
      "`quorate recover apply` was interrupted in this home: run it again with the certificate " +
        disk.locate(certificate),
    );
  }
}
