import { basename, join, resolve } from "node:path";
import type { Report } from "../../lib/report/content.ts";
import { readHistory } from "../../lib/report/history.ts";
import { checkReplaceable, writeOwnFile } from "../../lib/report/own_files.ts";
import { drawAnimation } from "../../lib/report/pictures/animation.ts";
import { parsePictureOptions, PICTURE_OPTIONS, viewOf } from "../../lib/report/runs/options.ts";
import { describeRun } from "../../lib/report/runs/run_report.ts";
import { hasEnded, stateOfRun, watch } from "../../lib/report/watch.ts";
import { writeReport } from "../../lib/report/write_report.ts";
import { readRun } from "../../lib/run/read_run.ts";
import { parseArgs } from "../../lib/std/cli.ts";
import { InputError } from "../../lib/std/errors.ts";
import { parseReferences } from "../../lib/sweep/convergence/results.ts";
import { readMeasured } from "../../lib/sweep/outcomes/measured.ts";
import { readRuns, readSweep } from "../../lib/sweep/study.ts";
import { describeStudy } from "../../lib/sweep/study_report.ts";
import { holdsSweep, readManifest } from "../../lib/sweep/sweep_folder.ts";

export const usage = `Usage: pinchoff report RUN... [OPTIONS]

Writes report.html, one offline file, for a run that may be unfinished. Several runs, or a sweep's
folder, give one page that lays the runs over each other. Shapes need output.snapshots in the case.

  --out FILE.html     Default: report.html in the folder; for several runs, in this one
  --figures DIR       Also write each plot and picture as SVG, and each plot's numbers as CSV
  --watch             Keep the page fresh until the runs end

For one run:
${PICTURE_OPTIONS}
  --fields NAME,...   The fields to slice: velocity, pressure, or none (default: both)
  --animation FILE    Also write the fronts as an animated GIF

For several, as in pinchoff sweep: --measured FILE.csv, --reference NAME=VALUE`;

const FOR_ONE_RUN = ["times", "normal", "fields", "animation"] as const;

function parseFlags(args: string[]) {
  const flags = parseArgs(args, {
    string: ["out", "figures", "measured", ...FOR_ONE_RUN],
    boolean: ["watch"],
    collect: ["reference"],
  });
  if (flags._.length === 0) throw new InputError(`Expected a run's folder.\n${usage}`);
  for (const [name, ending] of [["out", /\.html?$/i], ["animation", /\.gif$/i]] as const) {
    if (flags[name] === undefined || ending.test(flags[name])) continue;
    throw new InputError(`--${name} must end in ${name === "out" ? ".html" : ".gif"}`);
  }
  return flags;
}

type Flags = ReturnType<typeof parseFlags>;

interface Content {
  report: Report;
  lines: string[];
}

function isSweep(folders: string[]): boolean {
  return folders.length === 1 && holdsSweep(folders[0]);
}

async function describeOne(source: string, flags: Flags): Promise<Content> {
  const run = await readRun(source);
  const runs = [viewOf(source, run.case, await parsePictureOptions(flags))];
  const cases = [{ ...describeRun(basename(resolve(source)), run), runs }];
  return { report: { title: "Pinchoff run", cases }, lines: [] };
}

async function describeSeveral(folders: string[], flags: Flags): Promise<Content> {
  const [out] = folders;
  const study = await (isSweep(folders) ? readSweep(out, readManifest(out)) : readRuns(folders));
  if (flags.measured) study.measured = await readMeasured(flags.measured, study);
  if (flags.reference.length > 0) study.references = await parseReferences(flags.reference);
  return describeStudy(study);
}

function isOneRun(flags: Flags): boolean {
  const isOne = flags._.length === 1 && !isSweep(flags._);
  const forSeveral = flags.measured ? "measured" : flags.reference.length > 0 && "reference";
  const idle = isOne ? forSeveral : FOR_ONE_RUN.find((name) => flags[name] !== undefined);
  if (!idle) return isOne;
  throw new InputError(`--${idle} is for ${isOne ? "a sweep or several runs" : "one run"}`);
}

/** The folders of the runs that may still write something. */
function liveFolders(folders: string[]): string[] {
  const all = !isSweep(folders) ? folders : readManifest(folders[0]).runs
    .filter(({ error }) => !error).map(({ folder }) => join(folders[0], folder));
  return all.filter((folder) => !hasEnded(folder));
}

async function writeAnimation(path: string, flags: Flags): Promise<void> {
  const [source] = flags._;
  const view = viewOf(source, (await readRun(source)).case, await parsePictureOptions(flags));
  writeOwnFile(path, await drawAnimation(await readHistory(view), view.normal));
  console.log(`Wrote ${path}`);
}

export default async function (args: string[]): Promise<number> {
  const flags = parseFlags(args), { _: folders, figures, animation } = flags;
  const path = flags.out ?? join(folders.length === 1 ? folders[0] : ".", "report.html");
  // Under --watch, a fault that showed later would only be waited out.
  await Promise.all([parsePictureOptions(flags), parseReferences(flags.reference)]);
  for (const file of animation ? [path, animation] : [path]) checkReplaceable(file);
  const write = async (isLive: boolean): Promise<void> => {
    const { report, lines } = isOneRun(flags)
      ? await describeOne(folders[0], flags)
      : await describeSeveral(folders, flags);
    await writeReport(path, report, isLive ? { isLive } : { figures });
    if (!isLive) console.log([...lines, `Wrote ${path}`].join("\n"));
  };
  if (flags.watch) {
    console.error(`Keeping ${path} fresh until the end, or until Ctrl-C`);
    const state = (): string => liveFolders(folders).map(stateOfRun).join(";");
    await watch({ state, isOver: () => liveFolders(folders).length === 0, write });
  } else await write(false);
  if (figures) console.log(`Wrote the figures into ${figures}`);
  if (animation) await writeAnimation(animation, flags);
  return 0;
}
