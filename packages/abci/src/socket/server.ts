import type { Socket } from "node:net";
import { Request, Response } from "@quorate/proto/abci";
import { messageOf } from "@quorate/runtime";
import type { Dispatch, Responder } from "../dispatch.ts";
import { FrameReader, frame } from "./frames.ts";

/** Answers wait for the rest of their chunk's, unless they come to this much. */
const MAX_UNSENT_BYTES = 64 * 1024;

function exception(error: unknown): Uint8Array {
  const value = { error: messageOf(error) };
  return Response.encode({ value: { $case: "exception", value } }).finish();
}

async function answer(message: Uint8Array, dispatch: Dispatch): Promise<Uint8Array> {
  try {
    const { value: request } = Request.decode(message);
    if (!request) throw new Error("the request is empty, or of a kind that ABCI 2.0 lacks");
    const value = await dispatch(request.$case, request.value);
    return Response.encode({ value: { $case: request.$case, value } } as Response).finish();
  } catch (error) {
    return exception(error);
  }
}

/** Reads no further while a call runs, or while the client does not take its answers. */
async function converse(socket: Socket, dispatch: Dispatch): Promise<void> {
  const frames = new FrameReader();
  const unsent: Uint8Array[] = [];
  let unsentBytes = 0;
  function send(): Promise<unknown> {
    unsentBytes = 0;
    return new Promise((sent) => socket.write(Buffer.concat(unsent.splice(0)), sent));
  }

  for await (const chunk of socket) {
    for (const message of frames.read(chunk)) {
      if (socket.destroyed) return;
      const response = await answer(message, dispatch);
      unsent.push(...frame(response));
      unsentBytes += response.length;
      if (unsentBytes > MAX_UNSENT_BYTES) await send();
    }
    if (unsent.length > 0) await send();
  }
}

export function socketResponder(dispatch: Dispatch): Responder {
  return {
    accept(socket) {
      const drop = (): void => void socket.destroy();
      // A client that has finished sending still gets its answers.
      socket.allowHalfOpen = true;
      converse(socket, dispatch).then(drop, drop);
    },
  };
}
