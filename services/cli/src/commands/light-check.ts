import { lightBlockFromJson, trustedBlockFromJson, type Verdict, verifyStep } from "@quorate/light";
import { readUserFile } from "@quorate/runtime";
import { InvalidDataError, parseJsonFile } from "@quorate/types";
import { printResult, tell } from "../output.ts";
import { type TrustFlags, trustOptionsOf } from "./light-flags.ts";

function judge(trustedFile: string, file: string, flags: TrustFlags): Verdict {
  const trusted = readUserFile(trustedFile, (text) => trustedBlockFromJson(parseJsonFile(text)));
  const options = trustOptionsOf(flags);
  return readUserFile(file, (text) => {
    const json = parseJsonFile(text);
    try {
      const untrusted = lightBlockFromJson(json);
      return verifyStep({ trusted, untrusted, options, now: options.now() });
    } catch (error) {
      if (!(error instanceof InvalidDataError)) throw error;
      // A block that is malformed, say by an empty validator set, is one way of being invalid.
      return { verdict: "invalid", reason: `${file}: ${error.message}` };
    }
  });
}

export function lightCheck(trusted: string, untrusted: string, flags: TrustFlags): void {
  const { verdict, reason } = judge(trusted, untrusted, flags);
  printResult(flags, { verdict, reason }, `${verdict}: ${reason}`);
  if (verdict === "verified") return;
  process.exitCode = 1;
  if (flags.json) tell(`${verdict}: ${reason}`);
}
