import { join } from "node:path";
import { readMesh } from "../../lib/formats/meshes/read_mesh.ts";
import { encodeMesh } from "../../lib/formats/meshes/write_mesh.ts";
import { volume } from "../../lib/mesh/measures.ts";
import { sphere } from "../../lib/mesh/remesh/shapes.ts";
import { assertAlmostEquals, assertEquals, assertRejects } from "../../lib/std/assert.ts";
import { InputError } from "../../lib/std/errors.ts";
import { pinchoff } from "../testing/cli.ts";
import reconstruct from "./reconstruct.ts";

async function withTwoDrops(test: (mesh: string, out: string) => Promise<void>) {
  const folder = await Deno.makeTempDir();
  const drops = [sphere([-0.51, 0, 0], 0.5, 0.08), sphere([0.51, 0, 0], 0.5, 0.08)];
  const mesh = join(folder, "two drops.obj");
  await Deno.writeTextFile(mesh, [...await encodeMesh(drops, ".obj")].join(""));
  await test(mesh, join(folder, "out.PLY")).finally(() => Deno.remove(folder, { recursive: true }));
}

Deno.test("reconstruct merges drops within the threshold, and writes what it reports", () =>
  withTwoDrops(async (mesh, out) => {
    const options = ["--cell", "1/16", "--threshold", "0.05", "--out", out, "--json"];
    const { before, after } = JSON.parse(
      (await pinchoff(["reconstruct", mesh, ...options])).stdout,
    );
    assertEquals([before.bodies, after.bodies], [2, 1]);
    assertAlmostEquals(after.volume, Math.PI / 3, 1e-10);
    const written = await readMesh(out);
    assertEquals(written.triangles.length, 3 * after.triangles);
    assertAlmostEquals(volume(written), after.volume, 1e-12);
  }));

Deno.test("reconstruct refuses bad options, and never writes over a file", () =>
  withTwoDrops(async (mesh, out) => {
    const original = await Deno.readFile(mesh);
    const refusals = {
      "exists already": ["--cell", "0.1", "--out", mesh],
      "--cell is missing": ["--out", out],
      "--cell must be a length": ["--cell", "0,1", "--out", out],
      "--threshold must be a length": ["--cell", "0.1", "--threshold", "0", "--out", out],
      "--method must be": ["--cell", "0.1", "--method", "best", "--out", out],
      "must end in .stl": ["--cell", "0.1", "--out", `${out}.step`],
      "no folder": ["--cell", "0.1", "--out", join(out, "deeper.stl")],
      "too small": ["--cell", "1e-9", "--out", out],
      "too coarse": ["--cell", "5", "--method", "published", "--out", out],
    };
    for (const [cause, options] of Object.entries(refusals)) {
      await assertRejects(() => reconstruct([mesh, ...options]), InputError, cause);
    }
    assertEquals(await Deno.readFile(mesh), original);
    await assertRejects(() => Deno.stat(out), Deno.errors.NotFound);
  }));
