/// <reference lib="dom" />
/** The corner of the 3D view: the whole box and its axes, with the fronts' place in it. */
import type { Vec3 } from "../../../std/vectors.ts";

export interface Bounds {
  min: number[];
  max: number[];
}

const RADIUS = 44;
const ARROW = 30;

export function middleOf({ min, max }: Bounds): number[] {
  return min.map((low, k) => (low + max[k]) / 2);
}

export function radiusOf({ min, max }: Bounds): number {
  return Math.hypot(...min.map((low, k) => max[k] - low)) / 2;
}

/** The twelve edges, each from its low corner to its high one. */
export function edgesOf({ min, max }: Bounds): Vec3[][] {
  const corner = (bits: number) => min.map((low, k) => bits >> k & 1 ? max[k] : low) as Vec3;
  return [0, 1, 2, 3, 4, 5, 6].flatMap((bits) =>
    [1, 2, 4].filter((bit) => !(bits & bit)).map((bit) => [corner(bits), corner(bits | bit)])
  );
}

/** The corners of a face of the box, in turn. */
export function cornersOf({ min, max }: Bounds, face: number): Vec3[] {
  return [[0, 0], [1, 0], [1, 1], [0, 1]].map((ends) =>
    min.map((low, k) => [face & 1, ...ends][(k - (face >> 1) + 3) % 3] ? max[k] : low) as Vec3
  );
}

function shape(tag: string, attributes: Record<string, string | number>, text = ""): Element {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.textContent = text;
  return element;
}

export function drawCompass(svg: Element, [right, up]: Vec3[], fronts: Bounds, box = fronts): void {
  const dot = (a: number[], b: number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const [middle, scale] = [middleOf(box), RADIUS / (radiusOf(box) || 1)];
  const project = (point: number[]) => {
    const offset = point.map((value, k) => scale * (value - middle[k]));
    return [dot(offset, right), -dot(offset, up)];
  };
  const outline = (bounds: Bounds, stroke: string) =>
    shape("path", { d: edgesOf(bounds).map((edge) => `M${edge.map(project)}`).join(""), stroke });
  const [x, y] = project(box.min);
  const axes = [..."xyz"].flatMap((name, k) => {
    const [dx, dy] = [ARROW * right[k], -ARROW * up[k]];
    const reach = 1 + 8 / Math.max(Math.hypot(dx, dy), 4);
    const place = { x: x + reach * dx, y: y + reach * dy + 4, "text-anchor": "middle" };
    return [
      shape("path", { d: `M${x} ${y}l${dx} ${dy}`, stroke: "#1c2530", "stroke-width": 2 }),
      shape("text", { ...place, fill: "#1c2530" }, name),
    ];
  });
  svg.replaceChildren(outline(box, "#9aa4b2"), outline(fronts, "#2168b3"), ...axes);
}
