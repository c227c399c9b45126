/** A sweep's folder: what it holds, and which of its files may be written again. */
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { z } from "zod";
import { checkReplaceable, foreignFile } from "../report/own_files.ts";
import { NAMES } from "../run/run_folder.ts";
import { InputError } from "../std/errors.ts";
import { exists, readInput, readJson, writeAtomically, writeJson } from "../std/files.ts";
import { MEASURED_OUTCOMES } from "./outcomes/outcome.ts";

const FORMAT = 1;

export const SWEEP_FILES = {
  manifest: "sweep.json",
  table: "sweep.csv",
  gridStudy: "grid_study.csv",
  report: "report.html",
} as const;

const TABLES = [SWEEP_FILES.table, SWEEP_FILES.gridStudy];

const value = z.union([z.number(), z.string()]);

const manifestSchema = z.object({
  name: z.string(),
  keys: z.array(z.string()),
  runs: z.array(z.object({
    folder: z.string(),
    /** For each key: as it was typed, and in SI if it is a number. */
    texts: z.array(z.string()),
    values: z.array(value),
    error: z.string().optional(),
  })),
  measured: z.object({
    keys: z.tuple([z.string(), z.string()]),
    points: z.array(z.object({
      values: z.tuple([value, value]),
      outcome: z.enum(MEASURED_OUTCOMES),
      note: z.string(),
      source: z.string(),
    })),
  }).optional(),
  references: z.record(z.string(), z.number()),
  /** For each table, the checksums of what was last written there. */
  checksums: z.record(z.string(), z.array(z.number())),
});

/** What `sweep.json` holds. */
export type Manifest = z.output<typeof manifestSchema>;

export function holdsSweep(out: string): boolean {
  return exists(join(out, SWEEP_FILES.manifest));
}

export function readManifest(out: string): Manifest {
  const path = join(out, SWEEP_FILES.manifest);
  const { data, error } = manifestSchema.safeParse(readJson(path, FORMAT), { jitless: true });
  if (data) return data;
  const [{ path: place, message }] = error.issues;
  throw new InputError(`${path} is damaged: ${place.join(".")}: ${message}`);
}

export function writeManifest(out: string, manifest: Manifest): void {
  writeJson(join(out, SWEEP_FILES.manifest), { format: FORMAT, ...manifest });
}

/** The checksum of a table of ours; none if it is not there. Refuses any other. */
function ownChecksum(out: string, name: string, manifest?: Manifest): number[] {
  const path = join(out, name);
  if (!exists(path)) return [];
  const checksum = crc32(readInput(path));
  if (manifest?.checksums[name]?.includes(checksum)) return [checksum];
  throw foreignFile(path);
}

/** Refuses a folder in which the sweep would overwrite anything. Returns the sweep to go on with. */
export function checkSweepFolder(
  out: string,
  keys: string[],
  resume: boolean,
): Manifest | undefined {
  if (exists(join(out, NAMES.run))) {
    throw new InputError(`${out} holds a single run. Choose another folder by --out`);
  }
  const earlier = holdsSweep(out) ? readManifest(out) : undefined;
  if (earlier && !resume) {
    throw new InputError(
      `${out} already holds a sweep. Go on with it by --resume, or choose another folder by --out`,
    );
  }
  if (earlier && earlier.keys.join() !== keys.join()) {
    throw new InputError(
      `${out} holds a sweep over ${earlier.keys.join(", ")}, in that order. ` +
        "Vary the same keys, or choose another folder by --out",
    );
  }
  for (const name of TABLES) ownChecksum(out, name, earlier);
  checkReplaceable(join(out, SWEEP_FILES.report));
  return earlier;
}

/** The manifest goes first and vouches for both versions, in case the process dies between. */
export function writeTable(out: string, manifest: Manifest, name: string, text: string): void {
  manifest.checksums[name] = [...ownChecksum(out, name, manifest), crc32(text)];
  writeManifest(out, manifest);
  writeAtomically(join(out, name), [text]);
}
