/** A chain that restarts after a fork goes from `name` to `name-1`, and from `name-N` to `name-(N+1)`. */
export function isLaterRevision(chainId: string, of: string): boolean {
  const split = (id: string): [name: string, revision: bigint] => {
    const [, name = id, digits = "0"] = /^(.+)-(0|[1-9]\d*)$/s.exec(id) ?? [];
    return [name, BigInt(digits)];
  };
  const [[name, revision], [oldName, oldRevision]] = [split(chainId), split(of)];
  return name === oldName && revision > oldRevision;
}
