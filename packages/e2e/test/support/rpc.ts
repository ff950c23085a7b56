import { until } from "@quorate/testkit";

/** Dozens of processes may share two cores. This only ends a wait that would never succeed. */
export const PATIENCE_MS = 150_000;

export function eventually(condition, description) {
  return until(condition, description, PATIENCE_MS);
}

export async function rpc(url, method, params = {}) {
  const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
  // A kept connection could be one to a process that has since been stopped.
  const headers = { connection: "close" };
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const { result, error } = await (
    await fetch(url, { method: "POST", body, headers, signal })
  ).json();
  if (error) throw new Error(`${method}: ${error.data ?? error.message}`);
  return result;
}

export const txParams = (text) => ({ tx: Buffer.from(text).toString("base64") });

export async function heightAt(url) {
  return Number((await rpc(url, "status")).sync_info.latest_block_height);
}

export function reach(url, height) {
  return eventually(async () => (await heightAt(url)) >= height, `height ${height} at ${url}`);
}

export async function signedHeader(url, height) {
  await reach(url, height);
  return (await rpc(url, "commit", { height: String(height) })).signed_header;
}

export async function hashAt(url, height) {
  return (await signedHeader(url, height)).commit.block_id.hash;
}

export async function read(url, key) {
  const { response } = await rpc(url, "abci_query", { data: Buffer.from(key).toString("hex") });
  return Buffer.from(response.value ?? "", "base64").toString();
}

export async function awaitValue(urls, key, value) {
  for (const url of urls) {
    await eventually(async () => (await read(url, key)) === value, `${key}=${value} at ${url}`);
  }
}

/** Sends `key=value` to one gateway, and waits until each of the readers has it. */
export async function write(url, key, value, readers) {
  const { code, log } = await rpc(url, "broadcast_tx_sync", txParams(`${key}=${value}`));
  if (code !== 0) throw new Error(`${key}=${value} was refused: ${log}`);
  await awaitValue(readers, key, value);
}
