export { startHomeBaker } from "./from-home.ts";
export { createStore } from "./store.ts";
