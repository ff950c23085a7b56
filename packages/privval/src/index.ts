export { startWithSigner } from "./service.ts";
