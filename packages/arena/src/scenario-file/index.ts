export { bounded, TooMuchWork } from "./bounded.ts";
export { MAX_FILE_BYTES, parseScenarioFile } from "./parse.ts";
export { USUAL } from "./schema.ts";
