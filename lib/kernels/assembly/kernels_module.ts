// Every kernel does the part [start, end) of a job, and gives the same bits however it is split.
export { advect, startAdvection } from "./advection";
export { depositPatch } from "./deposit";
export { fillEnds, fillSides } from "./ghosts";
export { commitBand, guessIndicator, relaxIndicator, sharpenIndicator } from "./indicator";
export { interpolate, sharpen } from "./interpolate";
export {
  accelerate,
  clear,
  findChange,
  findCrossingRate,
  measureMotion,
  mixFluids,
} from "./momentum";
export { describeElements, spreadElements } from "./patch";
export {
  applyPoisson,
  descendPoisson,
  findResidual,
  invertDiagonal,
  prolong,
  restrict,
  setConductance,
  smooth,
  startSmoothing,
  turnDirection,
} from "./poisson";
export { addBulkStress, findDivergence, subtractGradient } from "./projection";
export { applyViscous, invertViscousDiagonal } from "./stress";
export {
  descendViscous,
  findViscousResidual,
  finishViscous,
  guessChange,
  turnViscous,
} from "./viscous";
