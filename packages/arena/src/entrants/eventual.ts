import type { Entrant } from "../entrant.ts";
import { accountableForking } from "./accountable-forking/entrant.ts";
import { lowestId } from "./lowest-id/entrant.ts";
import { zlb } from "./zlb/entrant.ts";

export const EVENTUAL: Readonly<Record<string, Entrant>> = {
  "lowest-id": lowestId,
  "accountable-forking": accountableForking,
  zlb,
};
