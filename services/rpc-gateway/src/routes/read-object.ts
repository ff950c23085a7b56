import { RpcError } from "@quorate/rpc";
import { fromJson, InvalidDataError } from "@quorate/types";

/** Reads a parameter of the kind `objectText`. */
export function readObject<Value>(
  schema: Parameters<typeof fromJson<Value>>[0],
  text: string,
  name: string,
): Value {
  try {
    return fromJson(schema, JSON.parse(text), name);
  } catch (error) {
    throw error instanceof InvalidDataError ? new RpcError(error.message, "invalid-params") : error;
  }
}
