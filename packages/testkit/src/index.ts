export { conformancePath, hasConformanceData, readConformanceJson } from "./conformance.ts";
export { type LogLine, type TestContext, testContext } from "./context.ts";
export { ManualClock } from "./manual-clock.ts";
export { freePort, freePorts } from "./ports.ts";
export { tempDir } from "./temp-dir.ts";
export { until } from "./until.ts";
