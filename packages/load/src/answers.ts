import { LoadError } from "./load-error.ts";
import { type Answer, parseAnswer, reasonOf } from "./rpc-client.ts";

/** Inside a string the quotes would be escaped, so only a result's own field looks like this. */
const ACCEPTED = '"code":0';

export interface Checked {
  readonly code?: number;
  readonly log?: string;
}

export function refusalOf(answer: Answer<Checked>): string | undefined {
  const { result } = answer;
  if (!result) return reasonOf(answer);
  if (result.code === 0) return undefined;
  return `CheckTx gave code ${result.code}${result.log ? `: ${result.log}` : ""}`;
}

function countAccepted(text: string): number {
  let count = 0;
  for (let at = text.indexOf(ACCEPTED); at >= 0; at = text.indexOf(ACCEPTED, at + 1)) count++;
  return count;
}

/** A reason for each transaction of a batch that was refused. Parses only if there may be one. */
export function refusalsIn(body: Buffer, size: number): string[] {
  if (countAccepted(body.toString("latin1")) === size) return [];
  const parsed = parseAnswer(body);
  const answers = (Array.isArray(parsed) ? parsed : [parsed]) as (Answer<Checked> | null)[];
  const [first] = answers;
  // One error stands for a batch that was turned down whole.
  if (answers.length === 1 && first?.error) return Array(size).fill(reasonOf(first));
  if (answers.length !== size) throw new LoadError(`${answers.length} answers to ${size} calls`);
  return answers.flatMap((answer) => refusalOf(answer ?? {}) ?? []);
}
