/** Later releases add files and columns. What lacks those is older, and not damaged. */
import type { CsvTable } from "../../formats/csv_table.ts";
import type { TableName, Tables } from "./tables.ts";

/** The first line of each file. */
export type Headings = Partial<Record<TableName, string>>;

/** What every release has written. */
const FIRST_HEADINGS: Headings = {
  series: "time,step,bodies,volume,area,centroid_x,centroid_y,centroid_z,velocity_x,velocity_y," +
    "velocity_z,max_speed,kinetic_energy,surface_energy,lost_volume,volume_correction",
  bodies: "time,id,volume,area,genus,centroid_x,centroid_y,centroid_z,velocity_x,velocity_y," +
    "velocity_z,extent_x,extent_y,extent_z,deformation",
  events: "time,kind,parents,children,volume_change",
};

/** The columns of these are the case's own, so no release adds to them. */
const OWN: TableName[] = ["observed", "table"];

export function headingsOf(tables: Tables): Headings {
  return Object.fromEntries(Object.entries(tables).map(([name, t]) => [name, t.columns.join()]));
}

function without({ columns, rows }: CsvTable, added: string[]): CsvTable {
  const kept = columns.filter((column) => !added.includes(column));
  return {
    columns: kept,
    rows: rows.map((row) => Object.fromEntries(kept.map((column) => [column, row[column]]))),
  };
}

/** `tables` without what `older` neither has nor was written with, and the names of what is left. */
export function leaveOutAdditions(
  tables: Tables,
  older: Tables,
  headings: Headings = {},
): { kept: Tables; left: string[] } {
  const kept: Tables = {}, left: string[] = [];
  for (const [name, table] of Object.entries(tables) as [TableName, CsvTable][]) {
    const owed = [FIRST_HEADINGS[name], headings[name]].flatMap((line) => line?.split(",") ?? []);
    const known = [...owed, ...older[name]?.columns ?? []];
    const added = table.columns.filter((column) => !known.includes(column));
    if (OWN.includes(name) || added.length === 0) kept[name] = table;
    else if (known.length === 0) left.push(`${name}.csv`);
    else {
      kept[name] = without(table, added);
      left.push(`${added.join(", ")} of ${name}.csv`);
    }
  }
  return { kept, left };
}
