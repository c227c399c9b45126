/** VTK's own readers, for tests. On Debian they are in `python3-vtk9`. */
import { assertEquals } from "../../std/assert.ts";
import { exists } from "../../std/files.ts";

const PYTHON = "/usr/bin/python3";

/** VTK leaves `.pvd` to ParaView, so the script opens the files that one lists. */
const SCRIPT = `
import json, os, sys
from xml.etree import ElementTree
from vtkmodules import vtkIOXML

READERS = {".vtp": "PolyData", ".vtr": "RectilinearGrid", ".pvtr": "PRectilinearGrid"}

def read(path):
    if path.endswith(".pvd"):
        frames = ElementTree.parse(path).iter("DataSet")
        return [data for f in frames for data in read(os.path.join(os.path.dirname(path), f.get("file")))]
    reader = getattr(vtkIOXML, "vtkXML" + READERS[os.path.splitext(path)[1]] + "Reader")()
    reader.SetFileName(path)
    reader.Update()
    data = reader.GetOutput()
    if path.endswith(".vtp"):
        held, arrays = data.GetPointData(), {"points": data.GetPoints() and data.GetPoints().GetData()}
    else:
        held, arrays = data.GetCellData(), {a: getattr(data, f"Get{a.upper()}Coordinates")() for a in "xyz"}
    arrays.update({held.GetArrayName(i): held.GetArray(i) for i in range(held.GetNumberOfArrays())})
    values = {name: [a.GetValue(i) for i in range(a.GetNumberOfValues())] for name, a in arrays.items() if a}
    return [{"cells": data.GetNumberOfCells(), "arrays": values}]

json.dump([data for path in sys.argv[1:] for data in read(path)], sys.stdout)
`;

/** Whether tests that need VTK, and any more of Python's modules, are to be ignored. In CI they never are. */
export function lacksVtk(...more: string[]): boolean {
  if (Deno.env.has("CI")) return false;
  const probe = new Deno.Command(PYTHON, { args: ["-c", `import ${["vtkmodules", ...more]}`] });
  return !exists(PYTHON) || !probe.outputSync().success;
}

/** What a script prints. Any error or warning fails the test. */
export function runPython(script: string, args: string[], cwd?: string): string {
  const output = new Deno.Command(PYTHON, { args: ["-c", script, ...args], cwd }).outputSync();
  assertEquals(new TextDecoder().decode(output.stderr), "");
  return new TextDecoder().decode(output.stdout);
}

/** Each data set in these files. */
export function readWithVtk(
  paths: string[],
): { cells: number; arrays: Record<string, number[]> }[] {
  return JSON.parse(runPython(SCRIPT, paths));
}
