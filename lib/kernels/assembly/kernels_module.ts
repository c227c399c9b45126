// Every kernel does the part [start, end) of a job, and gives the same bits however it is split.
export { advect, startAdvection } from "./advection";
export { depositPatch } from "./deposit";
export { extrapolate } from "./extrapolation";
export { fillEnds, fillSides } from "./ghosts";
export { commitBand, guessIndicator, relaxIndicator, sharpenIndicator } from "./indicator";
export { interpolate, sharpen } from "./interpolate";
export {
  measureDissipation,
  measureMomentum,
  measureMotion,
  measureOuterPressure,
} from "./measure";
export { accelerate, clear, findChange, findCrossingRate, mixFluids } from "./momentum";
export { describeElements, spreadElements } from "./patch";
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
export { addBulkStress, findDivergence, subtractGradient } from "./projection";
export { applyViscous, invertViscousDiagonal } from "./stress";
export {
  findViscousResidual,
  finishViscous,
  guessChange,
  updateViscousDirection,
  updateViscousResidual,
} from "./viscous";
