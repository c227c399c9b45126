// Every kernel does the part [start, end) of a job, and gives the same bits however it is split.
export { applyTerms, finishSweep, invertVector, scaleVector, sumProducts } from "./box_map";
export { advect, startAdvection } from "./flow/advection";
export { depositPatch, depositUniform } from "./deposit";
export { copyImages, foldNodes } from "./folding";
export { extrapolate } from "./flow/extrapolation";
export { fillEnds, fillSides } from "./ghosts";
export { commitBand, guessIndicator, relaxIndicator, sharpenIndicator } from "./indicator";
export { interpolate, sharpen } from "./interpolate";
export {
  measureDissipation,
  measureMomentum,
  measureMotion,
  measureOuterPressure,
} from "./flow/measure";
export {
  accelerate,
  addUniform,
  clear,
  findChange,
  findCrossingRate,
  sumMomentum,
} from "./flow/momentum";
export { depositMarangoni, describeMarangoni } from "./marangoni";
export { findTrueGap } from "./mesh/ball";
export { finishBending, liftVertices, sumBending, sumGains } from "./mesh/diffusion";
export { normalize, sumNormals } from "./mesh/sheet";
export { describeElements, findPatchNormals, spreadElements } from "./patch";
export {
  applyPoisson,
  findResidual,
  invertDiagonal,
  prolong,
  restrict,
  setConductance,
  smooth,
  startSmoothing,
  updateDirection,
  updateSolution,
} from "./poisson";
export { addBulkStress, findDivergence, subtractGradient } from "./flow/projection";
export {
  addExcessStress,
  applyStress,
  applyViscous,
  findViscousResidual,
  invertViscousDiagonal,
  smoothViscous,
} from "./flow/stress";
export { combineDoubles, combineFloats, sumPressureWork } from "./flow/uzawa";
export {
  addInertia,
  finishViscous,
  guessChange,
  scaleByDiagonal,
  updateViscousDirection,
  updateViscousSolution,
} from "./flow/viscous";
export {
  copyIndicator,
  findProfile,
  mixDensity,
  mixViscosity,
  scaleExcessViscosity,
  stiffenCores,
} from "./flow/properties";
export { remapPlanes } from "./remap";
export { evenMesh, refineMesh } from "./remesh/rounds";
export { addRefined, coarsen } from "./resample";
export {
  addRigidMotion,
  pushBodies,
  sumExcessMomentum,
  sumIndicatorChange,
  sumRigidLoads,
} from "./flow/regions";
