import { messageOf, type PeerAddress, type ServiceContext, UserError } from "@quorate/runtime";
import { decodeBook } from "./book-format.ts";
import { quality } from "./entry.ts";
import { dialable } from "./hosts.ts";

/**
 * The addresses in a home's book that its node may dial, the best first. It changes nothing, and
 * throws if the book cannot be read: a `UserError` if that would also stop the node.
 */
export async function readKnownPeers(
  { config: { p2p }, disk }: Pick<ServiceContext, "config" | "disk">,
  chainId: string,
): Promise<PeerAddress[]> {
  try {
    const bytes = await disk.read(p2p.addrBookFile);
    const stored = bytes && decodeBook(bytes);
    if (!stored || (stored.chainId ?? chainId) !== chainId) return [];
    return stored.addresses
      .toSorted((a, b) => quality(b) - quality(a))
      .flatMap((known) => dialable(known, p2p.addrBookStrict) ?? []);
  } catch (error) {
    const Kind = error instanceof UserError ? UserError : Error;
    throw new Kind(`${p2p.addrBookFile}: ${messageOf(error)}`);
  }
}
