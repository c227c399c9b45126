/** What a run's report opens with: the set-up and its dimensionless numbers. */
import { basename } from "node:path";
import { hasFronts } from "../../case/has_fronts.ts";
import type { Face } from "../../case/boundary/faces.ts";
import type { Case } from "../../case/case.ts";
import type { RunData } from "../../run/read_run.ts";
import type { Card, Table } from "../content.ts";
import type { Magnitudes } from "../magnitudes.ts";
import { formatCell } from "../markup.ts";
import { formatIn, inUnit, type Unit } from "../units.ts";
import { flatten, formatDegrees, formatValue } from "./case_keys.ts";

type Entries = Card["entries"];

const MOST_BODIES = 4;

function formatAll(values: number[], unit: Unit, between = ", "): string {
  const numbers = values.map((value) => formatCell(inUnit(value, unit), 4)).join(between);
  return `${between === ", " ? `(${numbers})` : numbers} ${unit.symbol}`.trimEnd();
}

/** What a face has beyond its type. */
function describeFace(face: Face, { unit }: Magnitudes): string[] {
  const {
    type,
    velocity,
    velocity_formula,
    disperse,
    contact_angle: angle,
    slip_length,
    pressure,
  } = face;
  const [advancing, receding] = angle ? [angle.advancing, angle.receding].map(formatDegrees) : [];
  const speeds = velocity_formula
    ? `(${velocity_formula.join(", ")})`
    : formatAll(velocity, unit("velocity", Math.hypot(...velocity)));
  return [
    angle &&
    `contact angle ${
      advancing === receding ? advancing : `${advancing} advancing, ${receding} receding`
    }`,
    slip_length && `slip length ${formatIn(slip_length, unit("length"))}`,
    type === "inflow" && `inflow at ${speeds}`,
    disperse !== undefined && `of the disperse phase where ${disperse} < 0`,
    pressure && `pressure ${formatIn(pressure, unit("pressure", pressure))}`,
  ].filter((part) => typeof part === "string");
}

function describeFaces({ boundary }: Case, magnitudes: Magnitudes): Entries {
  return Object.entries(boundary).flatMap(([axis, pair]) => {
    const [low, high] = pair.map((face) => describeFace(face, magnitudes).join("; "));
    const entries: Entries = low === high
      ? [[`Both ${axis} faces`, low]]
      : [[`Low ${axis} face`, low], [`High ${axis} face`, high]];
    return entries.filter(([, text]) => text);
  });
}

function describeBox({ case: setup }: RunData, magnitudes: Magnitudes): Entries {
  const { domain, boundary, prescribed } = setup, { unit } = magnitudes;
  const sides = domain.max.map((high, k) => high - domain.min[k]);
  const faces = Object.entries(boundary).map(([axis, pair]) => {
    const [low, high] = pair.map(({ type, velocity }) =>
      type === "wall" && velocity.some(Number) ? "moving wall" : type
    );
    return `${axis}: ${low === high ? low : `${low} and ${high}`}`;
  });
  return [
    ["Box", formatAll(sides, unit("length"), " × ")],
    ["Faces", faces.join("; ")],
    ...describeFaces(setup, magnitudes),
    [
      "Finest cell",
      `${formatIn(domain.cell, unit("length"))}, ${prescribed ? "uniform" : domain.grid}`,
    ],
  ];
}

function describeFluids({ case: setup, hasUnits }: RunData, { unit }: Magnitudes): Entries {
  const { fluid, prescribed } = setup;
  if (prescribed) return [["Flow", "prescribed, not solved"]];
  const phase = (name: "continuous" | "disperse"): string =>
    Object.entries({ ρ: "density", μ: "viscosity" } as const).map(([symbol, key]) =>
      `${symbol} = ${formatValue(hasUnits, `fluid.${name}.${key}`, fluid[name][key])}`
    ).join(", ");
  const entries: Entries = [["Continuous phase", phase("continuous")]];
  if (hasFronts(setup)) {
    const tension = fluid.surface_tension_formula ??
      formatValue(hasUnits, "fluid.surface_tension", fluid.surface_tension);
    entries.push(["Disperse phase", phase("disperse")], ["Surface tension", tension]);
  }
  if (setup.surfactant) {
    const { coverage, equation_of_state: law, elasticity } = setup.surfactant;
    entries.push(["Surfactant", `coverage ${coverage}; ${law}, β = ${elasticity}`]);
  }
  if (fluid.gravity.some(Number)) {
    entries.push(["Gravity", formatAll(fluid.gravity, unit("acceleration"))]);
  }
  return entries;
}

function describeShape(body: Case["body"][number], length: Unit): string {
  if (body.shape === "sphere") return `sphere of radius ${formatIn(body.radius, length)}`;
  if (body.shape === "ellipsoid") return `ellipsoid of radii ${formatAll(body.radii, length)}`;
  return body.shape === "mesh" ? basename(body.file) : `${body.formula} < 0`;
}

function describeBody(body: Case["body"][number], { unit }: Magnitudes): string {
  const length = unit("length"), { velocity = [] } = body;
  const speedUnit = unit("velocity", Math.hypot(...velocity));
  return (body.phase === "continuous" ? "a cavity: " : "") + describeShape(body, length) +
    ("center" in body && body.center ? ` at ${formatAll(body.center, length)}` : "") +
    (velocity.some(Number) ? `, moving at ${formatAll(velocity, speedUnit)}` : "");
}

function describeBodies({ case: setup }: RunData, magnitudes: Magnitudes): Entries {
  if (!hasFronts(setup)) return [];
  const { body, topology } = setup;
  const entries = body.slice(0, MOST_BODIES)
    .map((one, index): Entries[0] => [`Body ${index}`, describeBody(one, magnitudes)]);
  if (body.length > MOST_BODIES) entries.push(["", `and ${body.length - MOST_BODIES} more`]);
  const rules = (["coalescence", "breakup"] as const).map((kind) => {
    const threshold = topology[kind] ? topology[`${kind}_threshold`] : 0;
    return threshold > 0 ? `${kind} below ${formatCell(threshold, 3)} cells` : `no ${kind}`;
  });
  return [...entries, ["Topology", `${topology.method}; ${rules.join(", ")}`]];
}

function describeNumbers({ scales }: RunData, { unit }: Magnitudes): Entries {
  if (!scales) return [];
  return [
    ["largest diameter, D", formatIn(scales.diameter, unit("length"))],
    ["cells a diameter", formatCell(scales.cellsPerDiameter, 3)],
    ...scales.dimensionless.map(([name, value]): Entries[0] => [name, formatCell(value, 3)]),
  ];
}

export function setupCards(run: RunData, magnitudes: Magnitudes): Card[] {
  const parameters = Object.entries(run.case.parameters ?? {})
    .map(([name, value]): Entries[0] => [`$${name}`, String(value)]);
  const setup = [describeBox, describeFluids, describeBodies]
    .flatMap((describe) => describe(run, magnitudes));
  const numerics: Entries[0] = ["Numerics", run.case.numerics.preset];
  return [
    { title: "Set-up", entries: [...parameters, ...setup, numerics] },
    { title: "Dimensionless numbers", entries: describeNumbers(run, magnitudes) },
  ].filter(({ entries }) => entries.length > 0);
}

export function caseTable({ case: setup, hasUnits }: RunData): Table {
  const all = [...flatten(setup)];
  const shown = all.filter(([key]) => !/^(body|probe)\[\d\d/.test(key));
  return {
    title: "Every key of the case",
    place: "folded",
    columns: ["Key", "Value"],
    rows: shown.map(([key, value]) => [key, formatValue(hasUnits, key, value)]),
    note: shown.length < all.length ? "Only ten bodies and probes; run.json has all." : undefined,
  };
}
