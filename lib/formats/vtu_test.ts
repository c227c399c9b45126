import { nestedCells, setVelocity } from "../flow/sampling.ts";
import { axis, nestedFlow } from "../flow/testing/flows.ts";
import { startTeam } from "../kernels/kernels.ts";
import { assertAlmostEquals, assertLess } from "../std/assert.ts";
import { writeAtomically } from "../std/files.ts";
import { scratch } from "../std/testing/scratch.ts";
import { lacksVtk, runPython } from "./testing/vtk.ts";
import { encodePvtu, encodeVtu } from "./vtu.ts";

/** The cells' volume, and how far any one's first velocity is from its own y. */
const SCRIPT = `
import json, sys
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader
reader = vtkXMLPUnstructuredGridReader()
reader.SetFileName(sys.argv[1])
reader.Update()
data, volume, worst = reader.GetOutput(), 0, 0
for cell in range(data.GetNumberOfCells()):
    x0, x1, y0, y1, z0, z1 = data.GetCell(cell).GetBounds()
    volume += (x1 - x0) * (y1 - y0) * (z1 - z0)
    worst = max(worst, abs(data.GetCellData().GetArray("velocity").GetTuple3(cell)[0] - (y0 + y1) / 2))
json.dump([volume, worst], sys.stdout)
`;

Deno.test(
  "VTK reads each cell of overlapping boxes once, in its place",
  { ignore: lacksVtk() },
  async () => {
    using folder = scratch();
    const team = await startTeam(),
      axes = [axis(2, 32, "periodic"), axis(1, 32, "slip"), axis(1, 30, "slip")];
    const boxes = [[1, [0, 20], [0, 20], [8, 30]], [1, [12, 28], [16, 32], [8, 20]], [0, [6, 14], [
      6,
      14,
    ], [14, 22]]];
    const flow = nestedFlow(team, axes, boxes, 0);
    setVelocity(flow, [(_, y) => y, () => 0, () => 0]);
    const cells = nestedCells(flow);
    writeAtomically(folder.path("a.vtu"), encodeVtu(cells.slice(0, 1)));
    writeAtomically(folder.path("b.vtu"), encodeVtu(cells.slice(1)));
    writeAtomically(folder.path("all.pvtu"), [encodePvtu(["a.vtu", "b.vtu"])]);
    const [volume, worst] = JSON.parse(runPython(SCRIPT, [folder.path("all.pvtu")]));
    assertAlmostEquals(volume, 2, 1e-12);
    assertLess(worst, 1e-12);
    team.close();
  },
);
