/** What a row of `bodies.csv`, which measures only what is in the box, says of the whole body. */
import type { Case } from "../case/case.ts";
import { diameterOf, type Row } from "../simulation/diagnostics.ts";

const AXES = ["x", "y", "z"] as const;
/** As a share of the box's side. */
const SAME_LENGTH = 1e-9;

/** The axes along which a body reaches from face to face. */
export function axesSpanned({ domain: { min, max } }: Case, body: Row): number[] {
  return [0, 1, 2].filter((k) =>
    Math.abs(body[`extent_${AXES[k]}`] / (max[k] - min[k]) - 1) < SAME_LENGTH
  );
}

/** A pool, a layer or a film, whose size is the box's. */
export function isPool(setup: Case, body: Row): boolean {
  return axesSpanned(setup, body).length > 1;
}

/** A drop, a bubble or a cavity: neither a pool nor a thread from face to face. */
export function isCompact(setup: Case, body: Row): boolean {
  return axesSpanned(setup, body).length === 0;
}

/** How many such pieces the whole body has. The first release had only whole bodies. */
export function copiesOf(body: Row): number {
  return body.copies ?? 1;
}

/** Of the sphere with the whole body's volume, or the cylinder for a thread. NaN for a pool. */
export function wholeDiameter(setup: Case, body: Row): number {
  const [along, ...others] = axesSpanned(setup, body),
    size = Math.abs(body.volume) * copiesOf(body);
  if (along === undefined) return diameterOf(size);
  if (others.length > 0) return NaN;
  const isMirrored = setup.boundary[AXES[along]].some(({ type }) => type === "symmetry");
  return Math.sqrt(4 * size / (Math.PI * body[`extent_${AXES[along]}`] * (isMirrored ? 2 : 1)));
}

/** If a body is the flat front that a nozzle starts with: the nozzle's diameter. */
export function nozzleDiameter(setup: Case, body: Row): number | undefined {
  const { min, max, cell } = setup.domain;
  const across = AXES.find((name, k) =>
    body[`extent_${name}`] < 2 * cell &&
    setup.boundary[name].some(({ disperse }, end) =>
      disperse !== undefined && Math.abs(body[`centroid_${name}`] - (end ? max : min)[k]) < cell
    )
  );
  const [a, b] = AXES.filter((name) => name !== across).map((name) => body[`extent_${name}`]);
  return across && Math.sqrt(a * b * copiesOf(body));
}

/** Such as "a pool or layer", or "a quarter of a cavity". */
export function kindOf(setup: Case, body: Row): string {
  if (nozzleDiameter(setup, body)) return "a nozzle";
  if (isPool(setup, body)) return "a pool or layer";
  if (!isCompact(setup, body)) return "a thread";
  const part = { 2: "a half of ", 4: "a quarter of ", 8: "an eighth of " }[copiesOf(body)] ?? "";
  return part + (body.volume < 0 ? "a cavity" : "a body");
}
