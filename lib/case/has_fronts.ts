import type { Case } from "./schema.ts";

/** Whether a case has bodies, or lets the disperse phase in. */
export function hasFronts({ body, boundary }: Pick<Case, "body" | "boundary">): boolean {
  return body.length > 0 ||
    Object.values(boundary).flat().some((face) => face.disperse !== undefined);
}
