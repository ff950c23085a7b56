// The parts from which another package can build a simulation of its own.
export { CHAIN_ID, START_TIME, validatorKey } from "./keys.ts";
export { MachineClock } from "./machine/clock.ts";
export { MachineDisk } from "./machine/disk.ts";
export { describeNode } from "./network/end.ts";
export { Random } from "./random.ts";
export { Scheduler } from "./scheduler.ts";
