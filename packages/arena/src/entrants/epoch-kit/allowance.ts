import type { Conditions } from "../../conditions.ts";

/**
 * The most epochs, from any first one, that hold `count` runs of `run` successive correct leaders.
 * Runs may overlap.
 */
export function epochsWith(count: number, run: number, { validators, faulty }: Conditions): number {
  // Outside the assumptions there may be no such run at all.
  const most = (count + 1) * validators + run;
  const spans = Array.from({ length: validators }, (_, first) => {
    let [epochs, streak, runs] = [0, 0, 0];
    while (runs < count && epochs < most) {
      streak = faulty[(first + epochs++) % validators] === undefined ? streak + 1 : 0;
      if (streak >= run) runs++;
    }
    return epochs;
  });
  return Math.max(...spans);
}
