import type { Event } from "@quorate/proto/abci";

export function event(type: string, fields: Record<string, string | bigint>): Event {
  const attributes = Object.entries(fields).map(([key, value]) => ({
    key,
    value: String(value),
    index: true,
  }));
  return { type, attributes };
}
