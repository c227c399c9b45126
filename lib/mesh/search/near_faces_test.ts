import { assertLess } from "../../std/assert.ts";

import { FaceTree } from "./near_faces.ts";
import { dimpled } from "../testing/surfaces.ts";

Deno.test("work on a film grows no faster than n log n from 1e4 to 1e5 triangles", () => {
  const [coarse, fine] = [0.054, 0.017].map((edge) => {
    const film = dimpled(edge / 2, edge), count = film.triangles.length / 3;
    const query = { opposed: 0, reach: edge, anyTouching: false, visit: () => {} };
    return new FaceTree(film).searchItself(query) / (count * Math.log(count));
  });
  assertLess(fine, coarse);
  assertLess(coarse, 3);
});
