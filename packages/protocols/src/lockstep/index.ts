export { Lockless } from "./lockless.ts";
export { Lockstep } from "./lockstep.ts";
export * from "./messages.ts";
