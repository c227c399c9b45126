import { Buffer } from "node:buffer";
import { gzipSync, inflateSync } from "node:zlib";
import { area, volume } from "../mesh/measures.ts";
import { ellipsoid, sphere } from "../mesh/remesh/shapes.ts";
import { findDefect } from "../mesh/validity.ts";
import { assert, assertAlmostEquals, assertEquals, assertLess } from "../std/assert.ts";
import { choosePanels } from "./history.ts";
import { packBody, unpackBody } from "./view/packing.ts";
import { makeScene } from "./view/scene.ts";
import { shadedImage } from "./pictures/shading.ts";
import { slice } from "./pictures/slice.ts";
import { thinOut } from "./view/thinning.ts";

const ball = { id: 0, ...sphere([0, 0, 0], 1, 0.06) };

Deno.test("a sphere's slice is one closed circle", () => {
  const [circle, ...others] = slice(ball, 1, 0.6);
  assertEquals([others, circle.at(-1)], [[], circle[0]]);
  for (const [x, y, z] of circle) {
    assertLess(Math.abs(Math.hypot(x, z) - 0.8) + Math.abs(y - 0.6), 2e-3);
  }
  assertEquals(slice(ball, 1, 2), []);
});

Deno.test("a picture shows each body in its place, and the nearer over the further", () => {
  const near = { id: 1, ...sphere([0, 0.5, 2], 0.5, 0.06) };
  const url = shadedImage([near, ball], {
    left: -1,
    top: 1,
    pixelSize: 0.01,
    width: 200,
    height: 200,
  });
  const file = Buffer.from(url.split(",")[1], "base64");
  const rows = inflateSync(file.subarray(file.indexOf("IDAT") + 4, -16));
  const count = (pixels: Uint8Array, isBody: (shade: number) => boolean) =>
    pixels.filter(isBody).length;
  assertAlmostEquals(count(rows, (shade) => shade > 0) / 1e4, Math.PI, 0.01);
  const upperHalf = rows.subarray(0, rows.length / 2);
  assertAlmostEquals(count(upperHalf, (shade) => shade > 42) / 1e4, Math.PI / 4, 0.01);
});

Deno.test("a key time shows the nearest frame under that frame's own time", () => {
  const frames = [0, 1, 2].map((time) => ({ time, bodies: [] }));
  const panels = choosePanels(frames, [{ time: 1.2, label: "ring" }, { time: 9 }]);
  assertEquals(panels.map(({ caption }) => caption), ["ring, t = 1", "t = 2"]);
});

Deno.test("packing keeps a tiny, distant body and its speeds", () => {
  const drop = sphere([5, 0, 0], 3e-5, 3e-6);
  const speed = drop.positions.filter((_, i) => i % 3 === 1).map((y) => 1 + y / 3e-5);
  const back = unpackBody(packBody({ id: 7, ...drop, speed }, 2));
  assertEquals([back.id, findDefect(back)], [7, undefined]);
  assertAlmostEquals(volume(back) / volume(drop), 1, 2e-3);
  Array.from(
    back.speed,
    (value, v) => assertAlmostEquals(value, 1 + back.positions[3 * v + 1] / 3e-5, 0.02),
  );
});

Deno.test("thinning keeps both sides of a film, and small drops whole", () => {
  const film = { id: 0, ...ellipsoid([0, 0, 0], [1, 1, 0.01], 0.04) };
  const satellite = { id: 1, ...sphere([3, 0, 0], 0.01, 0.012) };
  const thinned = thinOut([film, satellite], 1500);
  assertLess(thinned[0].triangles.length / 3, 1500);
  assertAlmostEquals(area(thinned[0]) / area(film), 1, 0.1);
  assertAlmostEquals(volume(thinned[0]) / volume(film), 1, 0.1);
  assertEquals(thinned[1], satellite);
});

Deno.test("a scene keeps to its bytes, and keeps the ends and the frame after an event", () => {
  const frames = Array.from({ length: 200 }, (_, time) => ({ time, bodies: [ball] }));
  const scene = makeScene({ frames, events: [{ time: 6.5, kind: "breakup" }] }, 1e5);
  const times = scene.frames.map(({ time }) => time);
  assert([0, 7, 199].every((time) => times.includes(time)));
  const bytes = scene.frames.map((frame) =>
    gzipSync(JSON.stringify(frame)).toString("base64").length
  );
  assertLess(bytes.reduce((a, b) => a + b), 1.1e5);
});
