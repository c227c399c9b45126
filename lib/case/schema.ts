/** The keys of a case: one schema gives the types, the messages and the published JSON Schema. */
import { z } from "zod";
import {
  choice,
  expecting,
  flag,
  formula,
  NOT_NEGATIVE,
  oneOf,
  POSITIVE,
  quantity,
  table,
  timeOr,
  triple,
  vector,
} from "./case_parts.ts";
import { boundaryTable } from "./boundary/faces.ts";
import { fillNumerics, type Numerics, numericsTable, PRESETS } from "./numerics.ts";
import { parametersTable } from "./parameters.ts";
import { probeList } from "./probes.ts";
import { type ResolvedTension, resolveTension, surfactantTable, tensionKeys } from "./tension.ts";

export type { Face } from "./boundary/faces.ts";

const FORMAT_VERSION = 1;
const DEFAULT_ROWS = 100;
const XYZ = ["x", "y", "z"];

const point = vector("length");
const length = quantity("length", POSITIVE);
const duration = quantity("time", POSITIVE);
const threshold = quantity("number", NOT_NEGATIVE);
const velocityField = triple(formula(XYZ, "velocity")).describe("Formulas in x, y and z");

const domain = table({
  min: point.describe("The low corner of the box"),
  max: point.describe("The high corner of the box"),
  cell: length.describe("The finest cell size, rounded per axis to fit the box"),
  grid: choice("adaptive", "uniform").default("adaptive"),
  margin: quantity("number", [(n) => Number.isInteger(n) && n >= 4, "a whole number, 4 or more"])
    .default(4).describe("Fine cells kept round the fronts"),
  growth: quantity("number", [(ratio) => ratio > 1 && ratio <= 2, "over 1 and at most 2"])
    .default(1.3).describe("The ratio of neighbouring cells outside the fine zone"),
  fine: table({ min: point, max: point }).optional().describe("A zone that is always fine"),
});

const phase = table({
  density: quantity("density", POSITIVE),
  viscosity: quantity("dynamic viscosity", NOT_NEGATIVE).describe("Dynamic viscosity"),
});

const fluid = table({
  continuous: phase.describe("The fluid round the bodies"),
  disperse: phase.optional().describe("The fluid in the bodies"),
  ...tensionKeys,
  surface_tension_model: choice("balanced", "published").optional(),
  gravity: vector("acceleration").prefault([0, 0, 0]),
});

const anyBody = {
  phase: choice("disperse", "continuous").optional()
    .describe('With "continuous", the body is a cavity in those listed before it'),
  velocity: vector("velocity").optional().describe("The body's velocity at the start"),
  drive: table({
    acceleration: vector("acceleration"),
    until: timeOr("coalescence").default("coalescence"),
  }).optional().describe("A force of (density - continuous density) * acceleration on this body"),
};

const body = z.discriminatedUnion("shape", [
  table({ shape: z.literal("sphere"), center: point, radius: length, ...anyBody }),
  table({
    shape: z.literal("ellipsoid"),
    center: point,
    radii: vector("length", POSITIVE),
    ...anyBody,
  }),
  table({
    shape: z.literal("implicit"),
    formula: formula(XYZ).describe("Negative inside the body"),
    min: point.optional().describe("The low corner of a box that holds the body"),
    max: point.optional().describe("The high corner of that box"),
    ...anyBody,
  }),
  table({
    shape: z.literal("mesh"),
    file: z.string(expecting("a path")).describe("STL, OBJ, PLY or VTK, relative to this file"),
    scale: length.default(1).describe("The length of the file's unit"),
    center: point.optional().describe("Where to put the centroid"),
    ...anyBody,
  }),
], { error: () => `the shape must be ${oneOf(["sphere", "ellipsoid", "implicit", "mesh"])}` });

const topology = table({
  method: choice("conservative", "published").optional(),
  threshold: threshold.default(0.5).describe(
    "The gap, in cells, below which fronts are in contact; 0 for never",
  ),
  cell: quantity("number", POSITIVE).default(0.5).describe("The marching-cubes cell, in cells"),
  breakup: flag(true),
  coalescence: flag(true),
  breakup_threshold: threshold.optional().describe("Replaces threshold for necks and sheets"),
  coalescence_threshold: threshold.optional().describe(
    "Replaces threshold for films between bodies",
  ),
  drainage_time: quantity("time", NOT_NEGATIVE).default(0)
    .describe("The time in contact that must pass before a merge"),
}).transform((given) => ({
  ...given,
  breakup_threshold: given.breakup_threshold ?? given.threshold,
  coalescence_threshold: given.coalescence_threshold ?? given.threshold,
}));

const output = table({
  every: duration.optional().describe("The time between rows of the series"),
  snapshots: duration.optional().describe("The time between VTK files"),
  fields: flag(true).describe("Whether snapshots hold the fields as well as the fronts"),
  checkpoints: duration.optional().describe("The time between checkpoints"),
});

export const caseSchema = table({
  $schema: z.string(expecting("a path")).optional().describe("The JSON Schema, for editors"),
  version: z.literal(FORMAT_VERSION, expecting(`${FORMAT_VERSION}, the format of this release`))
    .default(FORMAT_VERSION),
  parameters: parametersTable,
  units: choice("SI", "none").optional()
    .describe("Whether reports show units. Default: SI if any value is given with a unit"),
  domain,
  boundary: boundaryTable,
  fluid: fluid.optional(),
  surfactant: surfactantTable,
  initial: table({ velocity: velocityField.prefault([0, 0, 0]) }).prefault({}),
  prescribed: table({
    velocity: velocityField,
    factor: formula(["t"], "number").default("1").describe("A formula in t that scales the field"),
  }).optional().describe("Fronts move in this field, and no flow is solved"),
  body: z.array(body, expecting("a list of tables, each headed [[body]]")).prefault([]),
  front: table({
    edge: quantity("number", [(edge) => edge >= 0.1 && edge <= 2, "from 0.1 to 2"]).default(0.8)
      .describe("The target length of a triangle's edge, in cells"),
    volume_correction: flag(true).describe("Whether advection's drift in volume is corrected"),
  }).prefault({}),
  topology: topology.prefault({}),
  numerics: numericsTable.prefault({}),
  time: table({
    end: duration,
    cfl: quantity("number", [(cfl) => cfl > 0 && cfl <= 1, "over 0 and at most 1"]).default(0.8),
    max_step: duration.optional(),
  }),
  output: output.prefault({}),
  probe: probeList,
});

/** A case as it is written, in a file or in a script. */
export type CaseInput = z.input<typeof caseSchema>;

/** A case whose keys are each valid, before the defaults that depend on other keys. */
export type GivenCase = z.output<typeof caseSchema>;

/** A checked case: plain JSON, in SI, with every default filled in. Formulas stay texts. */
export interface Case
  extends Omit<GivenCase, "$schema" | "fluid" | "topology" | "numerics" | "output"> {
  fluid: Required<Omit<z.output<typeof fluid>, keyof ResolvedTension>> & ResolvedTension;
  topology: Required<GivenCase["topology"]>;
  numerics: Numerics;
  output: GivenCase["output"] & { every: number };
}

/** The centre of the first body, or of the box that holds it. */
function firstPlace({ body: [first], domain }: GivenCase): number[] {
  if (first && first.shape !== "implicit" && first.center) return first.center;
  const { min = domain.min, max = domain.max } = first?.shape === "implicit" ? first : domain;
  return min.map((low, axis) => (low + max[axis]) / 2);
}

export async function fillDefaults({ $schema: _, ...given }: GivenCase): Promise<Case> {
  // Only a prescribed flow may leave out the fluid, which then has no effect.
  const continuous = given.fluid?.continuous ?? { density: 1, viscosity: 0 };
  const preset = PRESETS[given.numerics.preset];
  return {
    ...given,
    fluid: {
      continuous,
      disperse: given.fluid?.disperse ?? continuous,
      ...await resolveTension(given.fluid, firstPlace(given)),
      surface_tension_model: given.fluid?.surface_tension_model ?? preset.surfaceTensionModel,
      gravity: given.fluid?.gravity ?? [0, 0, 0],
    },
    topology: { ...given.topology, method: given.topology.method ?? preset.reconstruction },
    numerics: fillNumerics(given.numerics),
    output: { ...given.output, every: given.output.every ?? given.time.end / DEFAULT_ROWS },
  };
}
