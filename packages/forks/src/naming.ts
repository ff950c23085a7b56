import { InvalidDataError } from "@quorate/types";

/** Runs a check, and names the part that failed it. */
export function naming<Result>(part: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof InvalidDataError)) throw error;
    throw new InvalidDataError(`${part}: ${error.message}`);
  }
}
