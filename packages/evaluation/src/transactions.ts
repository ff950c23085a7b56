const TX_BYTES = 1024;

export function txOf(serial: number): Uint8Array {
  const tx = new Uint8Array(TX_BYTES);
  new DataView(tx.buffer).setUint32(0, serial);
  return tx;
}

export function serialOf(tx: Uint8Array): number {
  return new DataView(tx.buffer, tx.byteOffset).getUint32(0);
}
