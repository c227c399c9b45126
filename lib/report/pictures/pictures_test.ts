import { Buffer } from "node:buffer";
import { decode } from "fast-png";
import { centroid } from "../../mesh/measures.ts";
import { sphere } from "../../mesh/remesh/shapes.ts";
import type { Body } from "../../mesh/surface.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertLess,
  assertStringIncludes,
} from "../../std/assert.ts";
import { nearestImages } from "../box.ts";
import type { Axis } from "../content.ts";
import { choosePanels, readHistory } from "../history.ts";
import type { Markup } from "../markup.ts";
import { ball, inTempFolder, storeRun } from "../testing/stored_run.ts";
import { drawAnimation } from "./animation.ts";
import { drawFieldStrip } from "./field_strip.ts";
import { drawPictures } from "./run_pictures.ts";
import { cutThrough } from "./section.ts";
import { shadedImage } from "./shading.ts";
import { slice } from "./slice.ts";

const unitBall = { id: 0, ...sphere([0, 0, 0], 1, 0.06) };

const imageAt = (url: string) => decode(Buffer.from(url.split(",")[1], "base64"));

Deno.test("a sphere's slice is one closed circle", () => {
  const [circle, ...others] = slice(unitBall, 1, 0.6);
  assertEquals([others, circle.at(-1)], [[], circle[0]]);
  for (const [x, y, z] of circle) {
    assertLess(Math.abs(Math.hypot(x, z) - 0.8) + Math.abs(y - 0.6), 2e-3);
  }
  assertEquals(slice(unitBall, 1, 2), []);
});

Deno.test("a picture shows each body in its place and colour, the nearer over the further", () => {
  const near = { id: 1, ...sphere([0, 0.5, 2], 0.5, 0.06) };
  const viewport = { left: -1, top: 1, pixelSize: 0.01, width: 200, height: 200 };
  const { data, palette } = imageAt(shadedImage([near, unitBall], viewport, (id) => 1 - id));
  const colours = Array.from(data, (index) => palette![index]);
  assertAlmostEquals(colours.filter(([, , , alpha]) => alpha).length / 1e4, Math.PI, 0.01);
  const blueAbove = colours.slice(0, colours.length / 2).filter(([red, , blue]) => blue > red);
  assertAlmostEquals(blueAbove.length / 1e4, Math.PI / 4, 0.01);
});

Deno.test("the cut of a front that ends on the box is closed along the box", () => {
  // One face of an octahedron: a tetrahedron in the corner of the box, or all but that.
  const corner = (triangles: number[]): Body => ({
    id: 0,
    positions: Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1),
    triangles: Int32Array.from(triangles),
  });
  const box = { min: [0, 0, 0], max: [2, 2, 2], periodic: [false, false, false] };
  const areaOf = (ring: number[][]) =>
    ring.reduce((sum, [x, y], i) => sum + x * ring.at(i - 1)![1] - y * ring.at(i - 1)![0], 0) / 2;
  for (const normal of ["x", "y", "z"] as Axis[]) {
    for (const [triangles, expected] of [[[0, 1, 2], 0.5], [[0, 2, 1], 3.5]] as const) {
      const { level, outlines } = cutThrough([corner([...triangles])], normal, box);
      assertAlmostEquals(level, 0, 1e-4);
      assertAlmostEquals(areaOf(outlines[0].regions[0]), expected, 1e-4, normal);
    }
  }
});

Deno.test("captions give each frame's own time, counted from the origin that is named", async () => {
  const source = [0, 1, 2].map((time) => ({
    time,
    bodies: [{ id: 0, ...sphere([0, 0, 0], 1, 1) }],
  }));
  const keyTimes = [{ time: 1.2, label: "ring" }, { time: 9 }];
  const captions = async (view: object) =>
    (await choosePanels(await readHistory({ source, ...view }), keyTimes)).map((one) =>
      one.caption
    );
  assertEquals(await captions({}), ["ring, t = 1", "t = 2"]);
  const view = { source, timeOrigin: { time: 1.5, label: "contact" } };
  assertEquals(await captions(view), ["ring, t = -0.5", "t = 0.5"]);
  const [{ note }] = await drawPictures(view, await readHistory(view));
  assert(note.endsWith("Time counts from contact, which is 1.5 after the run's start."));
});

Deno.test("a field's slice has its values in their places, and its arrows along the flow", () =>
  inTempFolder(async (source) => {
    await storeRun(source, { rows: [[ball(0)], [ball(0)]], field: (_x, _y, z) => [1, 0, 1, z] });
    const history = await readHistory({ source }), panels = await choosePanels(history);
    const imageOf = (normal: Axis) => {
      const svg = (drawFieldStrip(panels, "pressure", history, normal) as Markup).source;
      return imageAt(/href="([^"]*)"/.exec(svg)![1]);
    };
    const { data, width } = imageOf("y");
    assert(data[0] > 120 && data[width - 1] === data[0] && data.at(-1)! < 8);
    assertStringIncludes(drawFieldStrip(panels, "pressure", history, "z") as string, "uniform");
    const arrows = (drawFieldStrip(panels, "velocity", history, "y") as Markup).source;
    const [x0, y0, x1, y1] = /class="arrows".*\n<path d="M([^M]*)/.exec(arrows)![1].split(" ").map(
      Number,
    );
    assert(x1 - x0 > 10);
    assertAlmostEquals(y0 - y1, x1 - x0, 0.11);
  }));

Deno.test("bodies that have passed periodic faces are drawn together, or inside the box", () =>
  inTempFolder(async (source) => {
    const balls = [ball(0, 19.5), ball(1, -10)];
    await storeRun(source, { setup: { boundary: { x: "periodic" } }, rows: [balls, balls] });
    const { frames, display } = await readHistory({ source }), { bodies } = await frames[0].load();
    const places = (some: Body[]) => some.map((body) => Number(centroid(body)[0].toFixed(2)));
    assertEquals(places(bodies), [19.5, 22]);
    assertEquals(places(nearestImages(bodies, "box", display.box)), [3.5, -2]);
  }));

Deno.test("an animation has a frame for each snapshot, and loops", () =>
  inTempFolder(async (source) => {
    await storeRun(source, { rows: [[ball(0, -2)], [ball(0, 0)], [], [ball(1, 2)]] });
    const gif = Buffer.from(await drawAnimation(await readHistory({ source })));
    const text = gif.toString("latin1");
    const delays = text.split("\x21\xf9\x04\0").slice(1).map((block) => block.charCodeAt(0));
    assertEquals([text.slice(0, 6), text.at(-1), delays], ["GIF89a", ";", [40, 40, 40, 100]]);
    assert(text.includes("NETSCAPE2.0") && gif.readUInt16LE(6) === 960);
  }));
