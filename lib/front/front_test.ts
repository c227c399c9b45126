import { combine } from "../mesh/components.ts";
import { volume } from "../mesh/measures.ts";
import { sphere } from "../mesh/remesh/shapes.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertLess,
  assertThrows,
} from "../std/assert.ts";
import { sum } from "../std/sum.ts";
import { advectFronts } from "./advection.ts";
import { remeshFronts } from "./remeshing.ts";
import { frontArrays, frontFromArrays } from "./arrays.ts";
import { handOn, newFront } from "./front.ts";
import { coated, densities, OPEN_SPACE, total } from "./testing/coats.ts";

Deno.test("values keep their total and their place while a front is stretched and remeshed", () => {
  let fronts = [coated(0, sphere([0, 0, 0], 5, 1), ([x]) => +(x > 0))];
  const before = total(fronts), triangles = fronts[0].triangles.length, size = volume(fronts[0]);
  for (let step = 0; step < 12; step++) {
    const strain = [fronts[0].positions.map((x, n) => n % 3 === 0 ? x : -x / 2)];
    const motion = { dt: 0.08, space: OPEN_SPACE, correctsVolume: true };
    fronts =
      remeshFronts(advectFronts(fronts, strain, strain, motion).fronts, 1, OPEN_SPACE).fronts;
  }
  assert(fronts[0].triangles.length !== triangles);
  assertAlmostEquals(volume(fronts[0]) / size, 1, 1e-12);
  assertAlmostEquals(total(fronts) / before, 1, 1e-13);
  for (const { center: [x], density } of densities(fronts[0])) {
    if (x < -3) assertLess(density, 1e-3);
    if (x > 3) assertLess(0.4, density);
  }
});

Deno.test("an even coat stays even on a finer mesh and on a coarser one", () => {
  for (const edge of [0.5, 2]) {
    const old = coated(0, sphere([0, 0, 0], 8, 1), () => 1);
    const [front] = remeshFronts([old], edge, OPEN_SPACE).fronts;
    assert(front.triangles.length !== old.triangles.length);
    for (const { density } of densities(front)) assertAlmostEquals(density, 1, 0.05);
  }
});

Deno.test("unchanged triangles keep their bits, and a parent without a value has none of it", () => {
  const [first, second] = [sphere([0, 0, 0], 3, 1), sphere([9, 0, 0], 2, 1)];
  const parents = [coated(0, first, ([x]) => 4 + x), newFront(1, second, {})];
  const [{ coat }] = handOn(parents, [combine([second, first])]),
    bare = second.triangles.length / 3;
  assertEquals(coat.slice(bare), parents[0].values.coat);
  assertEquals(coat.slice(0, bare), new Float64Array(bare));
});

Deno.test("a front is restored from its arrays, and refuses values of the wrong length", () => {
  const fronts = [1, 11].map((id) => coated(id, sphere([id, 0, 0], 2, 1), ([x]) => x));
  const arrays = Object.fromEntries(fronts.flatMap(frontArrays));
  assertEquals([1, 11].map((id) => frontFromArrays(id, arrays)), fronts);
  assertThrows(() => newFront(0, fronts[0], { coat: new Float64Array(3) }), Error, "3 of coat");
});

Deno.test("a sloping coat keeps its slope through remeshing", () => {
  const errors = [1, 0.5].map((edge) => {
    let fronts = [coated(0, sphere([0, 0, 0], 6, edge), ([x]) => 7 + x)];
    for (const factor of [0.6, 1.3, 0.7]) {
      fronts = remeshFronts(fronts, factor * edge, OPEN_SPACE).fronts;
    }
    const all = densities(fronts[0]);
    return sum(all.map(({ center: [x], density }) => Math.abs(density - 7 - x))) / all.length;
  });
  assertLess(errors[0], 0.04);
  assertLess(errors[1], errors[0] / 2);
});
