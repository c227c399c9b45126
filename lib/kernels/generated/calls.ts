// Written by `deno task kernels` from ../assembly. Do not edit.
import { type AnyField, type Doubles, type Floats, gridKernel, teamKernel } from "../binding.ts";

/**
 * Applies a box's terms in order: `firsts` has the index of each box's first, and one more. Each sum
 * is times `scale`, and times `gains` if there are any. Each thread has a row of `rowBytes` in `rows`.
 */
export const applyTerms = gridKernel<
  {
    terms: number;
    firsts: number;
    from: AnyField;
    to: AnyField;
    bytes: number;
    scale: number;
    gains: number;
    rows: number;
    rowBytes: number;
  }
>("applyTerms", ["terms", "firsts", "from", "to", "bytes", "scale", "gains", "rows", "rowBytes"]);

/** The end of a Jacobi sweep, from the residual in `out`: guess + weight · D⁻¹ out. Sums source · out. */
export const finishSweep = gridKernel<
  { inverse: Floats; source: Floats; guess: Floats; out: Floats; weight: number }
>("finishSweep", ["inverse", "source", "guess", "out", "weight"]);

/** A vector's values become their inverses, or zero where they are zero. */
export const invertVector = gridKernel<{ field: Floats }>("invertVector", ["field"]);

/** A vector, with one layer of its ghosts, is multiplied by `shares`. */
export const scaleVector = gridKernel<{ field: Floats; shares: Floats }>("scaleVector", [
  "field",
  "shares",
]);

/** Sums a · b over their components. */
export const sumProducts = gridKernel<{ a: Floats; b: Floats; components: number }>("sumProducts", [
  "a",
  "b",
  "components",
]);

/**
 * Advects u = base with fluxes from `carrier`. Half a step gives out = (u + u*) / 2. A whole one gives
 * out = u* − u, and leaves in `base` the momentum that no flux accounts for, ρ (u* − u) + Σ F u_f.
 */
export const advect = gridKernel<
  {
    carrier: Floats;
    density: Floats;
    base: Floats;
    out: Floats;
    courant: number;
    isWhole: boolean;
    isWeighted: boolean;
  }
>("advect", ["carrier", "density", "base", "out", "courant", "isWhole", "isWeighted"]);

/** base = u + weight · (change − advected): u moved on by all of the last step but advection. */
export const startAdvection = gridKernel<
  { velocity: Doubles; change: Floats; advected: Floats; base: Floats; weight: number }
>("startAdvection", ["velocity", "change", "advected", "base", "weight"]);

/** Each thread adds to its own planes [start, end) of the grid, in the patch's order. */
export const depositPatch = gridKernel<{ patch: number; job: number }>("depositPatch", [
  "patch",
  "job",
]);

/** Adds `value` to the indicator in a box of the grid's cells, and that times a push to their faces. */
export const depositUniform = gridKernel<
  {
    job: number;
    value: number;
    firstColumn: number;
    endColumn: number;
    firstRow: number;
    endRow: number;
  }
>("depositUniform", ["job", "value", "firstColumn", "endColumn", "firstRow", "endRow"]);

/** Gives the cells outside the indicator of their images. */
export const copyImages = gridKernel<{ axis: number; images: number; count: number }>(
  "copyImages",
  ["axis", "images", "count"],
);

/** Adds what was spread outside to its images, and then copies the sums back out. */
export const foldNodes = gridKernel<{ axis: number; images: number; count: number }>("foldNodes", [
  "axis",
  "images",
  "count",
]);

/** velocity += share · change. */
export const extrapolate = gridKernel<{ velocity: Doubles; change: Floats; share: number }>(
  "extrapolate",
  ["velocity", "change", "share"],
);

/** Whole ghost planes: the entries [start, end) of the list. */
export const fillEnds = gridKernel<{ field: AnyField; bytes: number; list: number; scale: number }>(
  "fillEnds",
  ["field", "bytes", "list", "scale"],
);

/** The ghosts along x, then along y, of each plane. */
export const fillSides = gridKernel<
  { field: AnyField; bytes: number; list: number; countX: number; countY: number; scale: number }
>("fillSides", ["field", "bytes", "list", "countX", "countY", "scale"]);

/** Moves the values in the band's lists to the indicator. */
export const commitBand = gridKernel<Record<string, never>>("commitBand", []);

/**
 * Sums the jumps of I along x for a first guess, and lists the band's cells by colour. Each row starts
 * from 0, or if the patch `isStarted` from the value in its first cell.
 */
export const guessIndicator = gridKernel<Record<string, never>>("guessIndicator", []);

/** Over-relaxes the band's cells of one colour. */
export const relaxIndicator = gridKernel<{ colour: number; over: number }>("relaxIndicator", [
  "colour",
  "over",
]);

/** Puts (1 − strength · δ²) I, kept within [least, least + 1], in the band's lists. */
export const sharpenIndicator = gridKernel<{ strength: number }>("sharpenIndicator", ["strength"]);

/** Replaces each point by its velocity, or by zeros if it lies outside planes [first, last). */
export const interpolate = gridKernel<
  {
    rulers: number;
    velocity: Floats;
    points: number;
    first: number;
    last: number;
    tothRoe: boolean;
  }
>("interpolate", ["rulers", "velocity", "points", "first", "last", "tothRoe"]);

/** out = (1 − strength · δ²) u in f32, with δ² the sum of the three second differences. */
export const sharpen = gridKernel<{ velocity: Doubles; out: Floats; strength: number }>("sharpen", [
  "velocity",
  "out",
  "strength",
]);

/**
 * Leaves Σ 2 μ V S:S, for the rate of strain S. μ is 1 in the continuous phase, and across a front
 * it is the harmonic mean, which is the least that a mixture can have.
 */
export const measureDissipation = gridKernel<
  { velocity: Doubles; indicator: Floats; fluidityRatio: number }
>("measureDissipation", ["velocity", "indicator", "fluidityRatio"]);

/**
 * Leaves Σ ρ V u along an axis, and Σ ρ V |u|. A face's mass is half that of each of its two cells,
 * so this sum over cells is the sum over faces.
 */
export const measureMomentum = gridKernel<
  { axis: number; velocity: Doubles; indicator: Floats; densityRatio: number }
>("measureMomentum", ["axis", "velocity", "indicator", "densityRatio"]);

/** Leaves each plane's largest squared speed at a cell's centre, and its Σ ρ V |u|² / 2. */
export const measureMotion = gridKernel<
  { velocity: Doubles; indicator: Floats; densityRatio: number }
>("measureMotion", ["velocity", "indicator", "densityRatio"]);

/** Leaves Σ V p and Σ V over the cells that hold only the continuous phase. */
export const measureOuterPressure = gridKernel<{ pressure: Doubles; indicator: Floats }>(
  "measureOuterPressure",
  ["pressure", "indicator"],
);

/**
 * Turns one component of a force into the velocity after the step's explicit terms:
 * force ← u + advected + fall + (perForce · force − support − perPressure · ∇p) / ρ.
 */
export const accelerate = gridKernel<
  {
    axis: number;
    force: Doubles;
    velocity: Doubles;
    advected: Floats;
    density: Floats;
    pressure: Doubles;
    fall: number;
    support: number;
    perForce: number;
    perPressure: number;
  }
>("accelerate", [
  "axis",
  "force",
  "velocity",
  "advected",
  "density",
  "pressure",
  "fall",
  "support",
  "perForce",
  "perPressure",
]);

/** Adds `amount` to one component of a velocity and of its change. */
export const addUniform = gridKernel<
  { axis: number; velocity: Doubles; change: Floats; amount: number }
>("addUniform", ["axis", "velocity", "change", "amount"]);

/** Zeroes the planes of a field's components. */
export const clear = gridKernel<{ field: AnyField; bytes: number; components: number }>("clear", [
  "field",
  "bytes",
  "components",
]);

/**
 * change = after − before, and zero where the velocity is not an unknown: a checkpoint keeps no
 * ghosts, so none may reach the next step's sums.
 */
export const findChange = gridKernel<{ before: Doubles; after: Doubles; change: Floats }>(
  "findChange",
  ["before", "after", "change"],
);

/** Leaves each plane's largest Σ |u| / width, and its sum, which no NaN escapes. */
export const findCrossingRate = gridKernel<{ velocity: Doubles }>("findCrossingRate", ["velocity"]);

/** Sums V ρ u over the faces across one axis, and in slot 1 V ρ. */
export const sumMomentum = gridKernel<{ axis: number; velocity: Doubles; density: Floats }>(
  "sumMomentum",
  ["axis", "velocity", "density"],
);

/**
 * Adds the scaled force along `axis` to planes [start, end) of the grid, with the weight
 * 1 + lean · (2 I − 1). The flow's indicator I is `outside` plus the patch's.
 */
export const depositMarangoni = gridKernel<
  { patch: number; job: number; axis: number; outside: number; lean: number }
>("depositMarangoni", ["patch", "job", "axis", "outside", "lean"]);

/**
 * For each triangle, per cell volume, ∮ (σ − σ̄) t × n dl = A ∇ₛσ, with σ on each edge and σ̄ the
 * triangle's mean. With the pull of σ̄ that makes ∮ σ t × n dl, which sums to nothing over a front.
 * The second of each pair is divided by 1 + offset · κ.
 */
export const describeMarangoni = gridKernel<{ tensions: number; offset: number }>(
  "describeMarangoni",
  ["tensions", "offset"],
);

/**
 * Leaves at `found` the index of the first of the gaps [start, end) that is a film, or a neck of this
 * kind; −1 if there is none. The gaps before it are overwritten.
 */
export const findTrueGap = teamKernel<
  { job: number; gaps: number; kind: number; radius: number; found: number }
>("findTrueGap", ["job", "gaps", "kind", "radius", "found"]);

/** κ = 4 Σ w n·d / Σ w |d|², which is exact on a sphere. Limits are at most the `amounts`, if any. */
export const finishBending = teamKernel<{ sheets: number; bending: number; amounts: number }>(
  "finishBending",
  ["sheets", "bending", "amounts"],
);

/** Moves each vertex along its direction by its gain over its area. */
export const liftVertices = teamKernel<
  { sheets: number; bending: number; gains: number; directions: number }
>("liftVertices", ["sheets", "bending", "gains", "directions"]);

/** Σ w n·d, Σ w and Σ w |d|² over each vertex's edges d, with cotangents w ≥ `least`. */
export const sumBending = teamKernel<
  { sheets: number; normals: number; bending: number; least: number }
>("sumBending", ["sheets", "normals", "bending", "least"]);

/** What each vertex gains by the fluxes along its edges. `others` may be 0, for none. */
export const sumGains = teamKernel<
  { sheets: number; bending: number; others: number; gains: number }
>("sumGains", ["sheets", "bending", "others", "gains"]);

/** Scales each vertex's vector to length 1. Zero vectors stay zero. */
export const normalize = teamKernel<{ sheets: number; vectors: number }>("normalize", [
  "sheets",
  "vectors",
]);

/** Each corner adds u × v / (|u|² |v|²) of its two edges, which is exact on a sphere (Max 1999). */
export const sumNormals = teamKernel<{ sheets: number; normals: number }>("sumNormals", [
  "sheets",
  "normals",
]);

/**
 * For each triangle, per cell volume: the indicator's gradient −nA (times the cell size), the
 * force f = σ ∮ t × n dl − p nA, and the jump in pressure that would hold it, φA = −f·n. On a
 * sphere the integral is exactly −(2/R) nA.  If σ varies, this is the pull of the triangle's mean.
 */
export const describeElements = gridKernel<Record<string, never>>("describeElements", []);

/** For a closed front, as one item. */
export const findPatchNormals = gridKernel<Record<string, never>>("findPatchNormals", []);

/** Peskin spreading, in triangle order; each thread writes only its own planes. */
export const spreadElements = gridKernel<{ withCentres: boolean }>("spreadElements", [
  "withCentres",
]);

/** image = A direction. Sums direction · image. */
export const applyPoisson = gridKernel<{ conductance: Floats; direction: Floats; image: Floats }>(
  "applyPoisson",
  ["conductance", "direction", "image"],
);

/** out = b − A x. Outside the domain it means nothing. */
export const findResidual = gridKernel<
  { conductance: Floats; source: Floats; guess: Floats; out: Floats }
>("findResidual", ["conductance", "source", "guess", "out"]);

/** 1 / Σ c_f in the domain, and zero outside it. */
export const invertDiagonal = gridKernel<{ conductance: Floats; inverse: Floats }>(
  "invertDiagonal",
  ["conductance", "inverse"],
);

/** Adds to each fine cell the value of its parent. */
export const prolong = gridKernel<
  { coarse: number; from: Floats; to: Floats; parentsX: number; parentsY: number; parentsZ: number }
>("prolong", ["coarse", "from", "to", "parentsX", "parentsY", "parentsZ"]);

/** Weighted sums of up to 2 × 2 × 2 fine values, on the coarse planes [start, end). */
export const restrict = gridKernel<
  { fine: number; from: Floats; to: Floats; tableX: number; tableY: number; tableZ: number }
>("restrict", ["fine", "from", "to", "tableX", "tableY", "tableZ"]);

/** c = area / (ρ · gap) on every face that fluid can cross. */
export const setConductance = gridKernel<{ conductance: Floats; density: Floats }>(
  "setConductance",
  ["conductance", "density"],
);

/** A weighted Jacobi sweep: out = x + ω D⁻¹ (b − A x). Sums b · out. */
export const smooth = gridKernel<
  {
    conductance: Floats;
    inverse: Floats;
    source: Floats;
    guess: Floats;
    out: Floats;
    weight: number;
  }
>("smooth", ["conductance", "inverse", "source", "guess", "out", "weight"]);

/** A weighted Jacobi sweep from zero: x = ω D⁻¹ b. */
export const startSmoothing = gridKernel<
  { inverse: Floats; source: Floats; out: Floats; weight: number }
>("startSmoothing", ["inverse", "source", "out", "weight"]);

/** direction = smoothed + β direction. */
export const updateDirection = gridKernel<{ smoothed: Floats; direction: Floats; beta: number }>(
  "updateDirection",
  ["smoothed", "direction", "beta"],
);

/** solution += α direction in f64, residual −= α image. Sums residual² / volume. */
export const updateSolution = gridKernel<
  { solution: Doubles; direction: Floats; residual: Floats; image: Floats; alpha: number }
>("updateSolution", ["solution", "direction", "residual", "image", "alpha"]);

/** The rotational term of the projection: pressure += share · μ r / V, which is −μ ∇·u, with μ at most
 * `most`. Sums μ r² / V. */
export const addBulkStress = gridKernel<
  { divergence: Floats; viscosity: Floats; pressure: Doubles; share: number; most: number }
>("addBulkStress", ["divergence", "viscosity", "pressure", "share", "most"]);

/** r = −scale · V ∇·u, and the potential that will remove it starts at zero. Sums r² / V. */
export const findDivergence = gridKernel<
  { velocity: Doubles; out: Floats; potential: Doubles; scale: number }
>("findDivergence", ["velocity", "out", "potential", "scale"]);

/** u −= factor · ∇φ / ρ, and pressure += share · φ. */
export const subtractGradient = gridKernel<
  {
    velocity: Doubles;
    density: Floats;
    potential: Doubles;
    factor: number;
    pressure: Doubles;
    share: number;
  }
>("subtractGradient", ["velocity", "density", "potential", "factor", "pressure", "share"]);

/** out += V θ ∇·τ(velocity), with only the part of the viscosity that is over `least`. */
export const addExcessStress = gridKernel<
  { medium: number; velocity: Floats; out: Floats; theta: number; least: number }
>("addExcessStress", ["medium", "velocity", "out", "theta", "least"]);

/** out = −V θ ∇·τ(velocity). Sums velocity · out. */
export const applyStress = gridKernel<
  { medium: number; velocity: Floats; out: Floats; theta: number }
>("applyStress", ["medium", "velocity", "out", "theta"]);

/** image = A direction. Sums direction · image. */
export const applyViscous = gridKernel<
  { medium: number; direction: Floats; image: Floats; theta: number }
>("applyViscous", ["medium", "direction", "image", "theta"]);

/** out = source − A guess. */
export const findViscousResidual = gridKernel<
  { medium: number; source: Floats; guess: Floats; out: Floats; theta: number }
>("findViscousResidual", ["medium", "source", "guess", "out", "theta"]);

/**
 * Sets D⁻¹, where D holds the absolute sums of A's rows, so that D⁻¹ A has no eigenvalue over 1
 * at any contrast. It is zero where the velocity is not an unknown.
 */
export const invertViscousDiagonal = gridKernel<{ medium: number; theta: number }>(
  "invertViscousDiagonal",
  ["medium", "theta"],
);

/** A weighted Jacobi sweep: out = guess + weight D⁻¹ (source − A guess). Sums source · out. */
export const smoothViscous = gridKernel<
  { medium: number; source: Floats; guess: Floats; out: Floats; theta: number; weight: number }
>("smoothViscous", ["medium", "source", "guess", "out", "theta", "weight"]);

/** out = weight · source + keep · out. */
export const combineDoubles = gridKernel<
  { source: Doubles; out: Doubles; weight: number; keep: number }
>("combineDoubles", ["source", "out", "weight", "keep"]);

/** out = source + keep · out. */
export const combineFloats = gridKernel<{ source: Floats; out: Floats; keep: number }>(
  "combineFloats",
  ["source", "out", "keep"],
);

/** Sums pressure · divergence. The divergence is zero outside the domain. */
export const sumPressureWork = gridKernel<{ pressure: Doubles; divergence: Floats }>(
  "sumPressureWork",
  ["pressure", "divergence"],
);

/**
 * r ← f − V ρ x − r, where r holds −V ∇·τ, and f = V (ρ (inviscid − u) − perPressure ∇q) is all the
 * other forces. Sums ρ x², and in slot 1 their work, f · middle.
 */
export const addInertia = gridKernel<
  {
    inviscid: Doubles;
    velocity: Doubles;
    change: Floats;
    middle: Floats;
    density: Floats;
    pressure: Doubles;
    residual: Floats;
    scale: number;
    perPressure: number;
  }
>("addInertia", [
  "inviscid",
  "velocity",
  "change",
  "middle",
  "density",
  "pressure",
  "residual",
  "scale",
  "perPressure",
]);

/** x += step · last, and out = u + x. */
export const finishViscous = gridKernel<
  { velocity: Doubles; change: Floats; last: Floats; out: Doubles; step: number }
>("finishViscous", ["velocity", "change", "last", "out", "step"]);

/** The first guess x = ratio · x_old, and the velocity at mid-step that goes with it. */
export const guessChange = gridKernel<
  { velocity: Doubles; change: Floats; middle: Floats; ratio: number; scale: number }
>("guessChange", ["velocity", "change", "middle", "ratio", "scale"]);

/** out = weight · D⁻¹ source: a Jacobi sweep from zero. Sums source · out. */
export const scaleByDiagonal = gridKernel<
  { inverse: Floats; source: Floats; out: Floats; weight: number }
>("scaleByDiagonal", ["inverse", "source", "out", "weight"]);

/** direction = smoothed + β direction. */
export const updateViscousDirection = gridKernel<
  { smoothed: Floats; direction: Floats; beta: number }
>("updateViscousDirection", ["smoothed", "direction", "beta"]);

/** x += α direction / scale, and residual −= α image. Sums ρ (scale · x)². */
export const updateViscousSolution = gridKernel<
  {
    change: Floats;
    direction: Floats;
    residual: Floats;
    image: Floats;
    density: Floats;
    alpha: number;
    scale: number;
  }
>("updateViscousSolution", [
  "change",
  "direction",
  "residual",
  "image",
  "density",
  "alpha",
  "scale",
]);

/** out = the indicator, kept within [0, 1], and zero outside the domain. */
export const copyIndicator = gridKernel<{ indicator: Floats; out: Floats }>("copyIndicator", [
  "indicator",
  "out",
]);

/**
 * A thread or a sheet that is thinner than the blur never reaches I = 1. So I is split into
 * `height`, its peak among the neighbours, and `profile`, the share of that peak that is here.
 */
export const findProfile = gridKernel<{ indicator: Floats; profile: Floats; height: Floats }>(
  "findProfile",
  ["indicator", "profile", "height"],
);

/** Density on faces, relative to the continuous phase. */
export const mixDensity = gridKernel<{ indicator: Floats; density: Floats; ratio: number }>(
  "mixDensity",
  ["indicator", "density", "ratio"],
);

/**
 * Viscosity that is linear in the indicator in cells. On edges it is linear too, or the harmonic
 * mean of the cells', as shear passes through layers in series. One layer of ghosts is set as well.
 */
export const mixViscosity = gridKernel<
  {
    indicator: Floats;
    inCells: Floats;
    onEdges: Floats;
    outer: number;
    inner: number;
    isLinear: boolean;
  }
>("mixViscosity", ["indicator", "inCells", "onEdges", "outer", "inner", "isLinear"]);

/** Multiplies the part of the viscosity that is over `least` by `factor`, in the ghosts too. */
export const scaleExcessViscosity = gridKernel<
  { inCells: Floats; onEdges: Floats; least: number; factor: number }
>("scaleExcessViscosity", ["inCells", "onEdges", "least", "factor"]);

/** Adds height · extra to the viscosity where the profile is over a half, in series across a thin ramp. */
export const stiffenCores = gridKernel<
  {
    profile: Floats;
    height: Floats;
    inCells: Floats;
    onEdges: Floats;
    extra: number;
    steepness: number;
  }
>("stiffenCores", ["profile", "height", "inCells", "onEdges", "extra", "steepness"]);

/** Sets the planes [start, end) of a field, whose values have so many bytes, from those of an old grid. */
export const remapPlanes = gridKernel<
  { old: number; to: AnyField; bytes: number; alongX: number; alongY: number; alongZ: number }
>("remapPlanes", ["old", "to", "bytes", "alongX", "alongY", "alongZ"]);

/** Edits a mesh until its edges are near the job's length, and keeps its shape and volume. */
export const evenMesh = teamKernel<{ editing: number }>("evenMesh", ["editing"]);

/** Halves longest edges until none is over the job's length (Rivara 1984). */
export const refineMesh = teamKernel<{ editing: number }>("refineMesh", ["editing"]);

/** Adds to a fine field the interpolant of a coarse one, which has a layer of ghosts. Two taps count. */
export const addRefined = gridKernel<
  { coarse: number; from: Floats; to: Floats; tapsX: number; tapsY: number; tapsZ: number }
>("addRefined", ["coarse", "from", "to", "tapsX", "tapsY", "tapsZ"]);

/** Sets the planes [start, end) of a coarse field from a fine one, which has two layers of ghosts. */
export const coarsen = gridKernel<
  { fine: number; from: Floats; to: Floats; tapsX: number; tapsY: number; tapsZ: number }
>("coarsen", ["fine", "from", "to", "tapsX", "tapsY", "tapsZ"]);

/** The transpose of `sumRigidLoads`: adds to `out` the linear field that each region's values give. */
export const addRigidMotion = gridKernel<
  { table: number; out: Floats; inverse: Floats; limit: number }
>("addRigidMotion", ["table", "out", "inverse", "limit"]);

/** force += ρ I c, with the vector c in slots 0 to 2 of each region's values. */
export const pushBodies = gridKernel<
  { table: number; indicator: Floats; density: Floats; force: Doubles }
>("pushBodies", ["table", "indicator", "density", "force"]);

/**
 * Sums the components of excess + dt · surplus into slots 0 to 2, and ρ I into slots 3 to 5. Where
 * slot 3 of a region's values is 1, here and in `pushBodies`, 1 − I stands for I.
 */
export const sumExcessMomentum = gridKernel<
  { table: number; excess: Floats; surplus: Floats; dt: number; density: Floats; indicator: Floats }
>("sumExcessMomentum", ["table", "excess", "surplus", "dt", "density", "indicator"]);

/**
 * Sums (I − I_old) u and I − I_old into slots 0 to 3, then I u and I into slots 4 to 7, and I |u|² into slot 8.
 */
export const sumIndicatorChange = gridKernel<
  { table: number; indicator: Floats; previous: Floats; velocity: Doubles }
>("sumIndicatorChange", ["table", "indicator", "previous", "velocity"]);

/**
 * Over the faces that stiff cores hold, sums each component f_a of `force` into slot a, and its
 * moments f_a x_b into slots 3 + 2a and 4 + 2a, for the two axes b that follow a.
 */
export const sumRigidLoads = gridKernel<
  { table: number; force: Floats; inverse: Floats; limit: number }
>("sumRigidLoads", ["table", "force", "inverse", "limit"]);
