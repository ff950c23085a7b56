export type Property =
  | "agreement"
  | "validity"
  | "single-signature"
  | "durability"
  | "justified-votes"
  | "application-hash"
  | "block-time"
  | "fair-evidence"
  | "honest-relay"
  | "bounded-buffers"
  | "no-failure"
  | "progress"
  | "kept-polkas"
  | "halt"
  | "fork"
  | "accuracy"
  | "completeness";

/** Ends the run, with the property that was broken. */
export type Report = (property: Property, detail: string) => void;

export interface Breach {
  readonly property: Property;
  readonly detail: string;
  readonly atMs: number;
}
