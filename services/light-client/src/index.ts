export { startLightClient } from "./service.ts";
