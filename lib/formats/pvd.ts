/** ParaView's time series: a list of files and their times. */
import { vtkHeader } from "./vtr.ts";

export interface Frame {
  time: number;
  /** Relative to the `.pvd` file. */
  file: string;
}

export function encodePvd(frames: Frame[]): string {
  return [
    vtkHeader("Collection"),
    "<Collection>",
    ...frames.map(({ time, file }) => `<DataSet timestep="${time}" file="${file}"/>`),
    "</Collection>\n</VTKFile>\n",
  ].join("\n");
}

/** The frames of a file that `encodePvd` wrote. */
export function decodePvd(text: string): Frame[] {
  return [...text.matchAll(/<DataSet timestep="([^"]*)" file="([^"]*)"/g)]
    .map(([, time, file]) => ({ time: Number(time), file }));
}
