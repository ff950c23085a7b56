import { __tests as internals } from "@scure/sr25519";

/**
 * A Merlin transcript. The library offers it only among its internals, so the catalog pins the
 * library's version, and a test holds it to Merlin's published vector.
 */
export const Transcript: typeof internals.Merlin = internals.Merlin;
