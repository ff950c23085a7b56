// The package's exports, which api.d.ts describes.
import { parseAbciAddress, serveAbci } from "@quorate/abci";
import { runProcess, UserError } from "@quorate/runtime";
import { startRole } from "../roles.ts";
import type * as api from "./api.d.ts";
import { completeApplication, withOwnTxs } from "./complete.ts";

export const Verdict: typeof api.Verdict = Object.freeze({ ACCEPT: 1, REJECT: 2 });

export const runNode: typeof api.runNode = async (application, options) => {
  // An unset variable must not turn the working folder into a home.
  if (!options?.home) throw new UserError("home: expected the folder that `quorate init` made");
  return runProcess({ home: options.home, name: "node" }, (context) =>
    startRole("node", context, withOwnTxs(completeApplication(application))),
  );
};

export const serveApplication: typeof api.serveApplication = async (application, options = {}) => {
  const { address = "tcp://127.0.0.1:26658", abci = "socket" } = options;
  if (abci !== "socket" && abci !== "grpc") {
    throw new UserError(`abci: expected "socket" or "grpc", got ${JSON.stringify(abci)}`);
  }
  return serveAbci(completeApplication(application), parseAbciAddress(address), abci);
};
