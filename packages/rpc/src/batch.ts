import { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Answer, BoundCall, Dispatcher } from "./dispatcher.ts";
import type { Exchange } from "./exchange.ts";

/** How many calls run ahead of what the client has read. Light calls do not count. */
const WINDOW = 4;
/** Short answers are gathered into writes of about this size. */
const PIECE_CHARACTERS = 64 * 1024;

async function* pieces(
  calls: readonly BoundCall[],
  dispatcher: Dispatcher,
  exchange: Exchange,
): AsyncGenerator<string> {
  const started = new Map<BoundCall, Promise<Answer>>();
  const start = (call: BoundCall | undefined): void => {
    if (call) started.set(call, dispatcher.answer(call, exchange));
  };
  const paced = calls.filter((call) => !call.isLight).values();
  for (const call of calls) if (call.isLight) start(call);
  for (let count = 0; count < WINDOW; count++) start(paced.next().value);

  let separator = "[";
  let piece = "";
  let charged = 0;
  let leaving = 0;
  for (const call of calls) {
    const { text } = await (started.get(call) as Promise<Answer>);
    started.delete(call);
    if (exchange.gone) return;
    if (text !== "") {
      piece += separator + text;
      separator = ",";
      charged += text.length;
    }
    if (piece.length >= PIECE_CHARACTERS) {
      yield piece;
      // The stream takes a piece only once the one before it has left the socket.
      exchange.hold("answerBytes", -leaving);
      leaving = charged;
      piece = "";
      charged = 0;
      // In one process a whole batch could otherwise run without letting consensus read a socket.
      await nextTurn();
    }
    if (!call.isLight) start(paced.next().value);
  }
  if (separator === ",") yield `${piece}]`;
}

/** The answers in the order of the calls. Nothing at all if every call was a notification. */
export async function answerBatch(
  calls: readonly BoundCall[],
  dispatcher: Dispatcher,
  exchange: Exchange,
): Promise<string | Readable> {
  if (!calls.every((call) => call.isLight)) {
    return Readable.from(pieces(calls, dispatcher, exchange), { highWaterMark: 0 });
  }
  const answers = await Promise.all(calls.map((call) => dispatcher.answer(call, exchange)));
  const texts = answers.map(({ text }) => text).filter((text) => text !== "");
  return texts.length === 0 ? "" : `[${texts.join(",")}]`;
}
