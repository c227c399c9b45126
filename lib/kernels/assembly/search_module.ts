// The search for near faces. Each thread has its own instance, with its own memory.
export { search } from "./search/traversal";
export { plant, treeBytes } from "./search/tree";
