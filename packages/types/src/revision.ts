// A chain that restarts after a fork goes from `name` to `name-1`, and from `name-N` to `name-(N+1)`.

export function splitRevision(chainId: string): [name: string, revision: bigint] {
  const [, name = chainId, digits = "0"] = /^(.+)-(0|[1-9]\d*)$/s.exec(chainId) ?? [];
  return [name, BigInt(digits)];
}

export function isLaterRevision(chainId: string, of: string): boolean {
  const [[name, revision], [oldName, oldRevision]] = [splitRevision(chainId), splitRevision(of)];
  return name === oldName && revision > oldRevision;
}
