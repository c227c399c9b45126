import type { Report } from "./content.ts";

/** Writes the report as one HTML file that needs no network. */
export async function writeReport(path: string, report: Report): Promise<void> {
  const text = JSON.stringify(report.cases.map(({ runs: _, ...rest }) => rest), null, 1);
  await Deno.writeTextFile(path, `<!doctype html><pre>${text.replaceAll("<", "&lt;")}</pre>`);
}
