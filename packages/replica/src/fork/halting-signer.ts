import { type Signer, SigningRefused } from "../signing/signer.ts";
import { describeHalt, type Halt } from "./halt.ts";

/** Refuses once the replica has halted, which also stops a duty that was under way. */
export function haltingSigner(signer: Signer, halt: Halt): Signer {
  function checkRunning(): void {
    if (halt.fork) throw new SigningRefused(describeHalt(halt.fork));
  }
  return {
    publicKey: signer.publicKey,
    get lastSigned() {
      return signer.lastSigned;
    },
    async signProposal(...args) {
      checkRunning();
      return signer.signProposal(...args);
    },
    async signVote(...args) {
      checkRunning();
      return signer.signVote(...args);
    },
  };
}
