/** The `@std/assert` names on top of `node:assert`, until JSR can be used. */
import strict from "node:assert/strict";

export function assert(condition: unknown, message?: string): asserts condition {
  strict.ok(condition, message);
}

export function assertEquals<T>(actual: T, expected: T, message?: string): void {
  strict.deepEqual(actual, expected, message);
}

export function assertNotEquals<T>(actual: T, expected: T, message?: string): void {
  strict.notDeepEqual(actual, expected, message);
}

export function assertAlmostEquals(
  actual: number,
  expected: number,
  tolerance = 1e-7,
  message = "",
): void {
  const text = `${actual} is not within ${tolerance} of ${expected} ${message}`;
  strict.ok(Math.abs(actual - expected) <= tolerance, text);
}

export function assertLess(actual: number, limit: number, message = ""): void {
  strict.ok(actual < limit, `${actual} is not less than ${limit} ${message}`);
}

export function assertGreater(actual: number, limit: number, message = ""): void {
  strict.ok(actual > limit, `${actual} is not greater than ${limit} ${message}`);
}

export function assertStringIncludes(actual: string, part: string): void {
  strict.ok(actual.includes(part), `"${actual}" does not include "${part}"`);
}

// deno-lint-ignore no-explicit-any
type ErrorClass = new (...args: any[]) => Error;

function matches(kind: ErrorClass, part: string): (error: unknown) => true {
  return (error) => {
    strict.ok(error instanceof kind, `expected ${kind.name}, got ${error}`);
    assertStringIncludes(error.message, part);
    return true;
  };
}

export function assertThrows(action: () => unknown, kind: ErrorClass = Error, part = ""): void {
  strict.throws(action, matches(kind, part));
}

export function assertRejects(
  action: () => Promise<unknown>,
  kind: ErrorClass = Error,
  part = "",
): Promise<void> {
  return strict.rejects(action, matches(kind, part));
}
