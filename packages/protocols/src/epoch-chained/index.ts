import type { Message, Options } from "../epoch-kit/index.ts";
import type { Machine, Seat } from "../kit/index.ts";
import { Chained } from "./chained.ts";
import { ChainedAsPrinted } from "./printed.ts";

export function createEpochChained(seat: Seat, options: Options): Machine<Message> {
  return new (options.printed === "confirmation" ? ChainedAsPrinted : Chained)(seat, options, 1);
}
