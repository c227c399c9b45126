/** A body as lists of small integers, which compress to about four bytes a triangle. */
import { area } from "../../mesh/measures.ts";
import type { FrameBody } from "../content.ts";

/** Positions are rounded to this share of a triangle's size, and speeds of the top speed. */
const POSITION_STEP = 1 / 24;
const SPEED_STEP = 1 / 100;

/** Each list holds the differences between one value and the next. */
export interface PackedBody {
  id: number;
  lengthUnit: number;
  speedUnit: number;
  coordinates: number[][];
  corners: number[][];
  speed: number[];
  /** In steps of the scene's range of coverage, if the body has surfactant. */
  coverage?: number[];
}

export function packBody(
  body: FrameBody,
  topSpeed: number,
  coverageStep?: (coverage: number) => number,
): PackedBody {
  const lengthUnit = POSITION_STEP * Math.sqrt(3 * area(body) / body.triangles.length) || 1;
  const speedUnit = SPEED_STEP * topSpeed || 1;
  const vertices = breadthFirstOrder(body);
  const triangles = renumberAndSort(body.triangles, vertices);
  return {
    id: body.id,
    lengthUnit,
    speedUnit,
    coordinates: [0, 1, 2].map((k) =>
      differences(vertices.map((vertex) => Math.round(body.positions[3 * vertex + k] / lengthUnit)))
    ),
    corners: [0, 1, 2].map((k) => differences(triangles.map((triangle) => triangle[k]))),
    speed: differences(
      vertices.map((vertex) => Math.round((body.speed?.[vertex] ?? 0) / speedUnit)),
    ),
    ...body.coverage && coverageStep &&
      { coverage: differences(vertices.map((vertex) => coverageStep(body.coverage![vertex]))) },
  };
}

function differences(values: number[]): number[] {
  return values.map((value, i) => value - (values[i - 1] ?? 0));
}

/** The vertices ring by ring, each ring in order, so that one vertex lies next to the last. */
function breadthFirstOrder({ positions, triangles }: FrameBody): number[] {
  // Going round a vertex, which neighbour follows which.
  const fans = Array.from({ length: positions.length / 3 }, () => new Map<number, number>());
  triangles.forEach((vertex, i) => {
    const first = i - i % 3;
    fans[vertex].set(triangles[first + (i + 1) % 3], triangles[first + (i + 2) % 3]);
  });
  const order: number[] = [];
  const reachedFrom = new Map<number, number>();
  const reach = (vertex: number, from: number) => {
    if (reachedFrom.has(vertex)) return;
    reachedFrom.set(vertex, from);
    order.push(vertex);
  };
  let done = 0;
  triangles.forEach((seed, i) => {
    for (reach(seed, triangles[i - i % 3 + (i + 1) % 3]); done < order.length; done++) {
      const vertex = order[done], fan = fans[vertex];
      let neighbour = reachedFrom.get(vertex)!;
      for (let turn = 0; turn < fan.size; turn++) {
        reach(neighbour = fan.get(neighbour) ?? neighbour, vertex);
      }
    }
  });
  return order;
}

function renumberAndSort(triangles: Int32Array, vertices: number[]): number[][] {
  const numberOf = new Map(vertices.map((vertex, i) => [vertex, i]));
  return Array.from({ length: triangles.length / 3 }, (_, t) => {
    const corners = [0, 1, 2].map((k) => numberOf.get(triangles[3 * t + k])!);
    const lowest = corners.indexOf(Math.min(...corners));
    return corners.map((_, k) => corners[(lowest + k) % 3]);
  }).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}
