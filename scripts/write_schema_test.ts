import { assertEquals } from "../lib/std/assert.ts";
import { caseJsonSchema, SCHEMA_FILE } from "./write_schema.ts";

Deno.test("case.schema.json is what `deno task schema` writes", () => {
  assertEquals(JSON.parse(Deno.readTextFileSync(SCHEMA_FILE)), caseJsonSchema());
});
