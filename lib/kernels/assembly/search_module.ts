// The search for near faces. Each thread has its own instance, with its own memory.
export { lookAcross, NOTE_BYTES } from "./search/facing";
export { findCrossings, findFacing } from "./search/queries";
export { work } from "./search/traversal";
export { plant, treeBytes } from "./search/tree";
