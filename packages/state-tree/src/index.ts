export { RECENT_HEIGHTS, type SnapshotSettings } from "./history.ts";
export { type PreparedState, StateTree } from "./state-tree.ts";
export type { TreeView } from "./view.ts";
