import { useEffect, useState } from "preact/hooks";
import { asError, call } from "../rpc/call.ts";
import { watch } from "../rpc/watch.ts";
import { Rounds } from "./rounds.ts";

/** Votes may come by the thousand each second, so they are drawn together. */
const DRAW_MS = 80;

interface LiveRounds {
  readonly rounds: Rounds;
  /** Why the rounds may be out of date. */
  readonly fault?: string;
}

export function useRounds(isPaused: boolean): LiveRounds {
  const [live, show] = useState<LiveRounds>({ rounds: new Rounds() });
  useEffect(() => {
    if (isPaused) return undefined;
    let rounds = new Rounds();
    let fault: string | undefined;
    let isDue = false;
    const controller = new AbortController();

    function draw(): void {
      if (isDue) return;
      isDue = true;
      setTimeout(() => {
        isDue = false;
        if (!controller.signal.aborted) show({ rounds, fault });
      }, DRAW_MS);
    }

    /** Events tell only what is new, and a round that is stuck has nothing new. */
    async function readSnapshot(): Promise<void> {
      try {
        rounds.addSnapshot((await call("consensus_state", {}, controller)).round_state);
      } catch (error) {
        if (!rounds.position) fault ??= asError(error).message;
      }
      draw();
    }

    const unwatch = watch(
      {
        NewRound({ height, round, step, proposer }) {
          rounds.enter(Number(height), round, step, proposer.address);
          draw();
        },
        NewRoundStep({ height, round, step }) {
          fault = undefined;
          rounds.enter(Number(height), round, step);
          draw();
        },
        Vote({ Vote: vote }) {
          rounds.addVote(vote);
          draw();
        },
      },
      (reason) => {
        fault = reason;
        // The gateway may be back with another chain.
        if (reason === undefined) rounds = new Rounds();
        void readSnapshot();
      },
    );
    return () => {
      controller.abort();
      unwatch();
    };
  }, [isPaused]);
  return live;
}
