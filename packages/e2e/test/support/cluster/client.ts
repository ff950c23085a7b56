import { txParams } from "../rpc.ts";

/** A client on the internet, at an address that is reserved for examples. */
export const OUTSIDER = { name: "outsider", labels: {}, address: "192.0.2.1" };

/** Runs every pod, and gives a client's agent once all are ready. */
export async function startAll(cluster) {
  const [outsider] = await cluster.start(OUTSIDER, ...cluster.pods);
  await cluster.allReady();
  return cluster.agentIn(outsider);
}

/** Sends `key=yes` to one URL, and waits until each of the readers has it. */
export async function commit(cluster, client, url, key, readers) {
  const send = () => client.rpc(url, "broadcast_tx_sync", txParams(`${key}=yes`));
  const { code, log } = await cluster.until(send, `${url} to take ${key}`);
  if (code !== 0) throw new Error(`${key} was refused: ${log}`);
  for (const reader of readers) {
    const query = () =>
      client.rpc(reader, "abci_query", { data: Buffer.from(key).toString("hex") });
    await cluster.until(
      async () => (await query()).response.value === btoa("yes"),
      `${key} at ${reader}`,
    );
  }
}
