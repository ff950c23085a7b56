export * from "./certificate.ts";
export * from "./files.ts";
export * from "./make-plan.ts";
export * from "./plan.ts";
export * from "./signature.ts";
export * from "./threshold.ts";
export * from "./transactions.ts";
