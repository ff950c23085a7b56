import type { Ballot, Message, Quorum } from "../tenderbake/index.ts";
import { parseQuorums } from "../tenderbake/parse.ts";
import { Bundle } from "./bundle.ts";
import { detect } from "./detector.ts";
import {
  type Decision,
  type Justified,
  quorumsIn,
  type Scheme,
  type Verdict,
  votesIn,
} from "./scheme.ts";

function preendorsementsIn(message: Message): Quorum[] {
  return quorumsIn(message).filter(({ subject }) => subject.type === "preendorse");
}

/** Every message brings all that its votes rest on, so a lost one never keeps another from counting. */
export class RepairedScheme extends Bundle implements Scheme {
  consider(message: Justified | undefined): void {
    const shown = message ? preendorsementsIn(message) : [];
    const bundle = Array.isArray(message?.bundle) ? message.bundle : [];
    this.offer(parseQuorums([...shown, ...bundle], "preendorse") ?? []);
  }

  justify(message: Message): Justified {
    const bundle = this.behind(votesIn(message), preendorsementsIn(message));
    return bundle.length > 0 ? { ...message, bundle } : message;
  }

  decision(certificate: Quorum, previous: Ballot | null): Decision {
    return { certificate, previous, bundle: this.behind([certificate]) };
  }

  detect(first: unknown, second: unknown, bakers: readonly number[]): Verdict {
    return detect(this.seat, first, second, bakers);
  }
}
