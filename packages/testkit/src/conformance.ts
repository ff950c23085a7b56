import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

const CHECKOUT = join(import.meta.dirname, "../../..");
const FOLDER = resolve(CHECKOUT, process.env.CONFORMANCE_DATA || "../shared/data");

/** For `describe.skipIf(!hasConformanceData)`. */
export const hasConformanceData: boolean = existsSync(join(FOLDER, "vectors"));

export function conformancePath(...segments: string[]): string {
  return join(FOLDER, ...segments);
}

export function readConformanceJson<Shape = unknown>(...segments: string[]): Shape {
  return JSON.parse(readFileSync(conformancePath(...segments), "utf8"));
}
