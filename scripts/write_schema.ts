/** Writes `case.schema.json`, which lets editors complete and check case files. */
import { z } from "zod";
import { caseSchema } from "../lib/case/schema.ts";

export const SCHEMA_FILE = new URL("../case.schema.json", import.meta.url);

/** Says once, not for each of x, y and z, what a list holds. */
function shortenTuple({ jsonSchema }: { jsonSchema: z.core.JSONSchema.BaseSchema }): void {
  if (!Array.isArray(jsonSchema.items)) return;
  jsonSchema.items = jsonSchema.items[0];
  delete jsonSchema.additionalItems;
}

export function caseJsonSchema(): Record<string, unknown> {
  const options = { io: "input", target: "draft-7", override: shortenTuple } as const;
  return { title: "Pinchoff case", ...z.toJSONSchema(caseSchema, options) };
}

if (import.meta.main) {
  const text = JSON.stringify(caseJsonSchema(), null, 2);
  const withShortLists = text.replace(/\[\n[^[\]{}]*\]/g, (list) => {
    return `[${JSON.parse(list).map((item: unknown) => JSON.stringify(item)).join(", ")}]`;
  });
  Deno.writeTextFileSync(SCHEMA_FILE, withShortLists + "\n");
}
