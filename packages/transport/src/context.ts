import type { ServiceContext } from "@quorate/runtime";

export type TransportContext = Pick<ServiceContext, "config" | "logger" | "clock" | "metrics">;
