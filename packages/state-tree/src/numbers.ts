/** Record ids and sizes are stored in this many bytes, the highest first. */
export const NUMBER_BYTES = 6;
const HALF = 2 ** 24;

const halfAt = (bytes: Uint8Array, at: number): number =>
  ((bytes[at] as number) << 16) | ((bytes[at + 1] as number) << 8) | (bytes[at + 2] as number);

export function numberAt(bytes: Uint8Array, at: number): number {
  return halfAt(bytes, at) * HALF + halfAt(bytes, at + 3);
}

export function writeNumber(value: number, target: Uint8Array, at: number): void {
  const high = Math.floor(value / HALF);
  const low = value - high * HALF;
  target[at] = high >> 16;
  target[at + 1] = high >> 8;
  target[at + 2] = high;
  target[at + 3] = low >> 16;
  target[at + 4] = low >> 8;
  target[at + 5] = low;
}

export function encodeNumbers(values: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(values.length * NUMBER_BYTES);
  for (let index = 0; index < values.length; index++) {
    writeNumber(values[index] as number, bytes, index * NUMBER_BYTES);
  }
  return bytes;
}

export function decodeNumbers(bytes: Uint8Array): number[] {
  const values: number[] = [];
  for (let at = 0; at < bytes.length; at += NUMBER_BYTES) values.push(numberAt(bytes, at));
  return values;
}
