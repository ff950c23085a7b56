import type { ConsensusConfig } from "@quorate/runtime";

/** What each kind of row changes in the default config. */
export const TIMEOUTS = {
  paper: {
    timeoutProposeMs: 3000,
    timeoutProposeDeltaMs: 500,
    timeoutPrevoteMs: 1000,
    timeoutPrevoteDeltaMs: 500,
    timeoutPrecommitMs: 1000,
    timeoutPrecommitDeltaMs: 500,
    timeoutCommitMs: 1000,
    silentProposerRetryMs: 0,
  },
  defaults: {},
} satisfies Record<string, Partial<ConsensusConfig>>;

type Timeouts = keyof typeof TIMEOUTS;

/** From section VII of "The design, architecture and performance of the Tendermint Blockchain Network". */
interface Published {
  readonly txsPerSecond: number;
  readonly blockSeconds?: number;
  readonly latencySeconds: number;
}

interface Experiment {
  readonly name: string;
  readonly keys: number;
  readonly crashed: number;
  /** Two nodes run with each key. */
  readonly sharesKeys: boolean;
  readonly clients: number;
  /** The heights before those that are measured. */
  readonly warmUp: number;
  /** Even, since closed-loop clients often fill every other block. */
  readonly heights: number;
  /** The experiment that this one is compared with. */
  readonly baseline?: string;
  readonly published?: Published;
}

export interface Row extends Experiment {
  readonly timeouts: Timeouts;
}

const USUAL = { crashed: 0, sharesKeys: false, clients: 1536, warmUp: 2, heights: 4 };

/** The paper gives some figures only as percentages of others, from which these are worked out. */
const EXPERIMENTS: readonly Experiment[] = [
  {
    ...USUAL,
    name: "16",
    keys: 16,
    heights: 18,
    published: { txsPerSecond: 535, blockSeconds: 2.14, latencySeconds: 2.72 },
  },
  {
    ...USUAL,
    name: "32",
    keys: 32,
    baseline: "16",
    published: { txsPerSecond: 519, blockSeconds: 2.2, latencySeconds: 2.83 },
  },
  {
    ...USUAL,
    name: "64",
    keys: 64,
    baseline: "16",
    published: { txsPerSecond: 477, blockSeconds: 2.38, latencySeconds: 3.07 },
  },
  {
    ...USUAL,
    name: "128",
    keys: 128,
    baseline: "16",
    published: { txsPerSecond: 438, blockSeconds: 2.53, latencySeconds: 3.45 },
  },
  {
    ...USUAL,
    name: "crashed",
    keys: 128,
    crashed: 42,
    baseline: "128",
    published: { txsPerSecond: 164, latencySeconds: 9.17 },
  },
  {
    ...USUAL,
    name: "shared",
    keys: 64,
    sharesKeys: true,
    heights: 2,
    baseline: "64",
    published: { txsPerSecond: 388, blockSeconds: 2.68, latencySeconds: 3.84 },
  },
  // Not in the paper. Only a small set can afford the whole rotation in which silence is learnt.
  { ...USUAL, name: "crashed-16", keys: 16, crashed: 5, warmUp: 16, heights: 16, baseline: "16" },
];

/** The commit wait lets every client into every block, so these costly rows need fewer heights. */
const SHORT_WITH_COMMIT_WAIT = ["64", "128", "shared"];

export const ROWS: readonly Row[] = EXPERIMENTS.flatMap((experiment): Row[] => [
  {
    ...experiment,
    ...(SHORT_WITH_COMMIT_WAIT.includes(experiment.name) && { warmUp: 1, heights: 2 }),
    timeouts: "paper",
  },
  { ...experiment, timeouts: "defaults" },
]);

export function idOf({ name, timeouts }: Row): string {
  return `${name}/${timeouts}`;
}

/** Each choice is an experiment, a kind of timeouts, or one row's id. No choice means every row. */
export function chooseRows(choices: readonly string[]): Row[] {
  const namesOf = (row: Row): string[] => [row.name, row.timeouts, idOf(row)];
  const unknown = choices.find((choice) => !ROWS.flatMap(namesOf).includes(choice));
  if (unknown !== undefined) {
    throw new RangeError(`no row is called "${unknown}"; there are ${ROWS.map(idOf).join(", ")}`);
  }
  if (choices.length === 0) return [...ROWS];
  return ROWS.filter((row) => namesOf(row).some((name) => choices.includes(name)));
}
