import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("tendermint");
