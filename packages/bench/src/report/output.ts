/** A report in each of its forms. Its files are `name` with an ending, and the plots. */
export interface Output {
  readonly name: string;
  readonly data: object;
  readonly markdown: string;
  readonly plots: Readonly<Record<string, string>>;
  readonly failed: boolean;
}
