import { join } from "node:path";
import { lacksVtk, runPython } from "../formats/testing/vtk.ts";
import { assertAlmostEquals, assertEquals } from "../std/assert.ts";
import { readRun } from "./read_run.ts";
import { runCase } from "./run.ts";
import { caseOf, scratch } from "./testing/cases.ts";

const DROP = `
domain = { min = [0, 0, 0], max = [3, 6, 4], cell = 0.25 }
boundary = { y = "wall" }
body = [{ shape = "sphere", center = [1.5, 2, 2], radius = 1 }]
probe = [{ name = "axis", from = [1.5, 0, 2], to = [1.5, 6, 2], count = 13 }]
time = { end = 0.2 }
output = { every = 0.1, snapshots = 0.1 }

[fluid]
continuous = { density = 1, viscosity = 0.1 }
disperse = { density = 5, viscosity = 0.1 }
surface_tension = 3
gravity = [0, -0.1, 0]
`;

Deno.test(
  "the manual's Python reads what a run wrote",
  { ignore: lacksVtk("pandas") },
  async () => {
    using folder = scratch();
    const out = folder.path("out", "drop");
    await runCase(await caseOf(DROP), { out });
    const page = Deno.readTextFileSync(join(import.meta.dirname, "../../docs/python.md"));
    const script = [...page.matchAll(/```python\n(.*?)```/gs)].map(([, lines]) => lines).join("\n");
    const printed = Object.fromEntries(
      runPython(script, [], folder.path()).trim().split("\n").map((line) => line.split(": "))
        .map(([name, values]) => [name, values.split(" ").map(Number)]),
    );

    const { series, bodies, wallForces } = await readRun(out), last = series.at(-1);
    assertEquals([printed.volume, printed.diameters], [[last.volume], [bodies.at(-1).diameter]]);
    assertEquals([printed.breakups, printed["force on the floor"]], [[0], [
      wallForces.at(-2).force_y,
    ]]);
    const [vertices, triangles] = printed["vertices and triangles"];
    assertEquals(triangles, 2 * vertices - 4);
    assertAlmostEquals(printed["mean curvature of body 0"][0], 2, 0.05);
    assertAlmostEquals(printed["pressure jump along the probe"][0], 6, 0.6);
    assertAlmostEquals(printed.momentum[1], last.momentum_y, 1e-5 * Math.abs(last.momentum_y));
  },
);
