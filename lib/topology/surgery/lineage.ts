/** Which rebuilt surfaces come from which bodies. */
import type { Front } from "../../front/front.ts";
import type { Box, Surface } from "../../mesh/surface.ts";
import { combine } from "../../mesh/components.ts";
import { sum } from "../../std/sum.ts";
import { vectorAt } from "../../std/vectors.ts";
import type { Family } from "./family.ts";
import { Groups } from "../../std/union_find.ts";
import { PointTree } from "../../mesh/search/point_tree.ts";

/** Vertices of a surface that have a say. */
const VOTERS = 64;

/** A child that follows a second parent with this share of its votes was made of both. */
const SECOND_PARENT = 1 / 3;

/** For each surface, how many of its voters lie nearest to each candidate, and within `limit`. */
function poll(surfaces: Surface[], candidates: Surface[], limit: number): number[][] {
  const tree = new PointTree(combine(candidates).positions);
  const owners = candidates.flatMap(({ positions }, n) => new Array(positions.length / 3).fill(n));
  return surfaces.map(({ positions }) => {
    const votes = candidates.map(() => 0), count = positions.length / 3;
    for (let vertex = 0; vertex < count; vertex += Math.ceil(count / VOTERS)) {
      const { index } = tree.nearest(vectorAt(positions, vertex), limit);
      if (index >= 0) votes[owners[index]]++;
    }
    return votes;
  });
}

/** −1 if there are no votes. */
function winner(votes: number[]): number {
  return votes.some((vote) => vote > 0) ? votes.indexOf(Math.max(...votes)) : -1;
}

/** Each vertex at its periodic image in the box. The triangles then mean nothing. */
function wrapped({ positions, triangles }: Surface, { min, max, periodic }: Box): Surface {
  const inBox = (place: number, axis: number): number =>
    place - (max[axis] - min[axis]) * Math.floor((place - min[axis]) / (max[axis] - min[axis]));
  return {
    positions: positions.map((x, at) => periodic[at % 3] ? inBox(x, at % 3) : x),
    triangles,
  };
}

/**
 * Each child descends from the parent it follows most. A parent that none follows has merged into
 * the child within `reach` of it, or else has vanished, and is a family without children.
 */
export function traceFamilies(
  parents: Front[],
  children: Surface[],
  reach: number,
  box?: Box,
): Family[] {
  const groups = new Groups(parents.length);
  const [before, after] = [parents, children].map((all) =>
    all.map((one) => box ? wrapped(one, box) : one)
  );
  const polls = parents.length > 1 ? poll(after, before, Infinity) : children.map(() => [1]);
  const origins = polls.map(winner);
  polls.forEach((votes, child) =>
    votes.forEach((count, parent) => {
      if (count > SECOND_PARENT * sum(votes)) groups.join(parent, origins[child]);
    })
  );
  const childless = [...parents.keys()].filter((parent) => !origins.includes(parent));
  if (childless.length > 0) {
    poll(childless.map((parent) => before[parent]), after, reach).map(winner).forEach((heir, n) => {
      if (heir >= 0) groups.join(childless[n], origins[heir]);
    });
  }
  return groups.list().map((members) => ({
    parents: members.map((parent) => parents[parent]),
    children: children.filter((_, child) => members.includes(origins[child])),
    fragments: [],
  }));
}
