import { assertEquals, assertThrows } from "../std/assert.ts";
import { InputError } from "../std/errors.ts";
import { describeCheck, newJudge, physicsVerdict } from "./judge.ts";

function judged(value, bound, readme = "") {
  const { judge, findings } = newJudge(readme);
  judge.check("Rise speed", value, { source: "Theory", ...bound });
  return findings.checks[0];
}

Deno.test("each bound passes inside, fails outside, and fails on what is no number", () => {
  const bounds = [
    [{ reference: -2, within: 0.1 }, -2.19, -1.79],
    [{ reference: 2, plusMinus: 0.5 }, 1.5, 2.51],
    [{ atLeast: 1, atMost: 2 }, 1, 2.01],
    [{ atLeast: 1, atMost: 2 }, 2, 0.99],
    [{ above: 0 }, 1e-300, 0],
    [{ below: 1 }, 0, 1],
    [{ equals: 0 }, 0, 1],
    [{ equals: "ring" }, "ring", "cap"],
  ];
  for (const [bound, inside, outside] of bounds) {
    assertEquals(judged(inside, bound).verdict, "pass", JSON.stringify(bound));
    for (const value of [outside, NaN, Infinity, -Infinity, undefined, null, "1"]) {
      assertEquals(judged(value, bound).verdict, "fail", `${value} in ${JSON.stringify(bound)}`);
    }
  }
  assertEquals(judged(0, { within: 0.1 }).verdict, "fail");
});

Deno.test("a check that could not fail is refused", () => {
  assertThrows(() => judged(1, { reference: 1 }), InputError, "has no bound");
  assertThrows(() => judged(1, { atLeast: 0, atMots: 2 }), InputError, 'nearest is "atMost"');
});

Deno.test("a miss deviates only in its studied range, and only if the README names it", () => {
  const bound = { below: 1, deviates: { between: [1.1, 1.2], because: "The grid is coarse" } };
  const verdicts = [0.9, 1.15, 1.3, NaN].map((value) =>
    judged(value, bound, "Rise\nspeed").verdict
  );
  assertEquals(verdicts, ["pass", "deviates", "fail", "fail"]);
  assertEquals(judged(1.15, bound, "Something else").verdict, "fail");
});

Deno.test("the physics verdict is the worst, and reports alone do not pass", () => {
  const verdict = (...verdicts) => physicsVerdict(verdicts.map((verdict) => ({ verdict })));
  assertEquals(verdict("pass", undefined), "pass");
  assertEquals(verdict("pass", "deviates"), "deviates");
  assertEquals(verdict("deviates", "fail", "pass"), "fail");
  assertEquals(verdict(undefined), "fail");
});

Deno.test("a check is told with its value, reference, bound and source", () => {
  assertEquals(
    describeCheck(judged(0.41234567, { reference: 0.35, within: 0.015 })),
    "Rise speed: 0.41235 against 0.35, must be within 1.5% (Theory)",
  );
});
