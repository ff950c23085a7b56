/** A fault of the network under load, or of the way to it. Its message may quote a node. */
export class LoadError extends Error {}
