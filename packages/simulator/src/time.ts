export { Random } from "./random.ts";
export { Scheduler } from "./scheduler.ts";
