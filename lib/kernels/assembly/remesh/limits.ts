// What a good mesh is. Lengths are in target edges, and angles are given by their cosines.

/** Longer edges are split. */
export const LONG: f64 = 1.4;
/** Shorter edges are collapsed, where the surface is flat enough. */
export const SHORT: f64 = 0.55;
/** An edge is split if the normal turns by more than this (32°) along it... */
export const CURVED: f64 = 0.85;
/** ...unless it is shorter than this. */
export const FINEST_SPLIT: f64 = 0.4;
/** A face of lower quality is improved if it can be. Angles of 30°, 30° and 120° score 0.6. */
export const POOR: f64 = 0.65;
/** A face this far (37°) from a corner's normal lies at a crease, not on a smooth surface. */
export const CREASE: f64 = 0.8;
