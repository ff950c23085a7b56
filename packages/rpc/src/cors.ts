import { fastifyCors, type OriginFunction } from "@fastify/cors";
import type { RpcConfig } from "@quorate/runtime";
import type { FastifyInstance } from "fastify";

export type CorsSettings = Pick<
  RpcConfig,
  "corsAllowedOrigins" | "corsAllowedMethods" | "corsAllowedHeaders"
>;

/** As in CometBFT, case is ignored, and the first `*` stands for any text. */
function matches(pattern: string, origin: string): boolean {
  const star = pattern.indexOf("*");
  if (star < 0) return origin === pattern;
  const [start, end] = [pattern.slice(0, star), pattern.slice(star + 1)];
  return origin.startsWith(start) && origin.slice(star).endsWith(end);
}

export function allowOrigins(app: FastifyInstance, settings: CorsSettings): void {
  const patterns = settings.corsAllowedOrigins.map((pattern) => pattern.toLowerCase());
  if (patterns.length === 0) return;
  const judge: OriginFunction = (origin, done) => {
    const isAllowed = patterns.some((pattern) => origin && matches(pattern, origin.toLowerCase()));
    done(null, isAllowed);
  };
  void app.register(fastifyCors, {
    origin: patterns.includes("*") ? "*" : judge,
    methods: [...settings.corsAllowedMethods],
    allowedHeaders: [...settings.corsAllowedHeaders],
    strictPreflight: false,
  });
}
