/** The table `[boundary]`: the six faces of the box. */
import { z } from "zod";
import type { Vec3 } from "../../std/vectors.ts";
import {
  angle,
  choice,
  expecting,
  formula,
  NOT_NEGATIVE,
  oneOf,
  quantity,
  quantityOrFormula,
  table,
  triple,
} from "../case_parts.ts";

export const INFLOW_VARIABLES = ["x", "y", "z", "t"];
/** In degrees. A sharper wedge is thinner than a cell for several cells from its contact line. */
const CONTACT_ANGLES: [number, number] = [15, 165];

const faceType = choice("wall", "slip", "symmetry", "periodic", "open", "inflow");
const FACE = `${oneOf(faceType.options)}, or a table with a type`;

const limitingAngle = angle(CONTACT_ANGLES, { orRadians: true });
const contactAngle = z.union([
  z.union([z.number(), z.string()]),
  table({ advancing: limitingAngle, receding: limitingAngle }),
], expecting("an angle, or { advancing, receding }")).transform(async (given, context) => {
  if (typeof given === "object") return given;
  const { data, error } = await angle(CONTACT_ANGLES).safeParseAsync(given, { jitless: true });
  if (!error) return { advancing: data, receding: data };
  context.issues.push({ code: "custom", message: error.issues[0].message, input: given });
  return z.NEVER;
});

const faceTable = table({
  type: faceType,
  velocity: triple(quantityOrFormula("velocity", undefined, INFLOW_VARIABLES)).prefault([0, 0, 0])
    .describe("Of a wall, in its plane; or of an inflow, which may be formulas in x, y, z and t"),
  velocity_formula: triple(formula(INFLOW_VARIABLES, "velocity")).optional()
    .describe("Where a checked case keeps an inflow's formulas; they override numbers"),
  disperse: formula(["x", "y", "z"]).optional()
    .describe("Of an inflow: a formula in x, y and z, negative where the disperse phase enters"),
  contact_angle: contactAngle.optional()
    .describe("Of a wall: the angle through the disperse phase, with its unit"),
  slip_length: quantity("length", NOT_NEGATIVE).optional().describe("Of a wall: Navier's"),
  pressure: quantity("pressure").optional()
    .describe("Of an open face: above the hydrostatic pressure of the continuous phase"),
});
const face = z.union([faceType, faceTable], expecting(FACE));

/** A face of a checked case. A key that was not given is absent. */
export interface Face extends Omit<z.output<typeof faceTable>, "velocity"> {
  /** Always numbers: zero for a component that `velocity_formula` gives as a formula. */
  velocity: Vec3;
}

function resolveFace(given: z.output<typeof face>): Face {
  if (typeof given === "string") return { type: given, velocity: [0, 0, 0] };
  const velocity = given.velocity.map((part) => typeof part === "number" ? part : 0) as Vec3;
  if (given.velocity.every((part) => typeof part === "number")) return { ...given, velocity };
  const formulas = given.velocity.map(String) as [string, string, string];
  return { ...given, velocity, velocity_formula: formulas };
}

const facePair = z.union([face, z.tuple([face, face])], expecting(`${FACE}, or a pair of these`))
  .transform((given): [Face, Face] => {
    const [low, high] = Array.isArray(given) ? given : [given, given];
    return [resolveFace(low), resolveFace(high)];
  }).prefault("symmetry").describe("Both faces, or a [low, high] pair");

export const boundaryTable = table({ x: facePair, y: facePair, z: facePair }).prefault({});

/** The three components of an inflow's velocity, as formulas in `INFLOW_VARIABLES`. */
export function velocityFormulas(face: Face): string[] {
  return face.velocity_formula ?? face.velocity.map(String);
}
