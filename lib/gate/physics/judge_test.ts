import { assertEquals, assertThrows } from "../../std/assert.ts";
import { InputError } from "../../std/errors.ts";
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
  assertThrows(() => judged(1, { atLeast: 0, atMots: 2 }), InputError, 'key is "atMost"');
});

Deno.test("a bound that is not finite fails", () => {
  const bounds = [
    { reference: 1 / 0, within: 0.05 },
    { reference: NaN, plusMinus: 1 },
    { reference: "", plusMinus: 2 },
    { reference: 1, within: 1 / 0 },
    { reference: 1, plusMinus: 1 / 0 },
    { atMost: 1 / 0 },
    { above: -1 / 0, below: 1 / 0 },
    { atLeast: 0, atMost: undefined },
    { atLeast: NaN, deviates: { between: [0, 2], because: "Known" } },
  ];
  for (const bound of bounds) {
    assertEquals(judged(1, bound, "Rise speed").verdict, "fail", Deno.inspect(bound));
  }
  assertEquals(judged(1, { atLeast: 0, atMost: 1 / 0 }).verdict, "pass");
});

Deno.test("true and false are values", () => {
  const verdicts = [true, false, 1, "true"].map((value) => judged(value, { equals: true }).verdict);
  assertEquals(verdicts, ["pass", "fail", "fail", "fail"]);
  assertEquals(judged(true, { atLeast: 0 }).verdict, "fail");
  assertEquals(judged(undefined, { equals: undefined }).verdict, "fail");
});

Deno.test("a reference stands only beside a bound that tests it", () => {
  const tested = [{ within: 0.9 }, { plusMinus: 7 }, { atLeast: 3, atMost: 12 }];
  for (const bound of tested) assertEquals(judged(3.14, { reference: 10, ...bound }).reference, 10);
  assertEquals(judged(1e-9, { reference: 0, below: 1e-6 }).reference, 0);
  for (const bound of [{ atMost: 12 }, { atLeast: 2 }, { atLeast: 1, atMost: 5 }]) {
    const { reference, note, verdict } = judged(3.14, { reference: 10, ...bound });
    assertEquals([reference, verdict], ["", "pass"]);
    assertEquals(note, "The source gives 10, which this bound does not test");
  }
});

Deno.test("a bound on a time may not reach past the end of its run", () => {
  const verdict = (bound) => judged(5, { runEnds: 6, ...bound }).verdict;
  assertEquals([{ atMost: 6 }, { atLeast: 4 }].map(verdict), ["pass", "pass"]);
  const late = [{ atMost: 12 }, { reference: 5, within: 0.3 }, { atMost: 6, runEnds: undefined }];
  assertEquals(late.map(verdict), ["fail", "fail", "fail"]);
});

Deno.test("whatever is malformed is refused, and named", () => {
  const { judge } = newJudge(""), source = "Theory";
  const curve = { label: "A", role: "ours", x: [1], y: [1] };
  const plot = (more) => judge.plot({ title: "T", x: { label: "x" }, y: { label: "y" }, ...more });
  const body = { id: 0, positions: [0, 0, 0], triangles: [0, 1, 2] };
  const calls = [
    [() => judge.check("A", 1), "bound: missing"],
    [() => judge.check(" ", 1, { below: 2, source }), "name: it is empty"],
    [() => judge.check("A", [1], { below: 2, source }), "value: expected a number"],
    [() => judge.check("A", 1, { below: "2", source }), 'below: expected a number, not "2"'],
    [() => judge.check("A", 1, { atLeast: null, source }), "atLeast: expected a number"],
    [() => judged(1, { below: 0, deviates: { between: [0, 1 / 0], because: "" } }), "between[1]"],
    [() => judged(1, { below: 0, deviates: { between: [0, 2] } }), "because: missing"],
    [() => judge.report("A", 1, { refrence: 1, source }), '"reference"'],
    [() => judge.plot(), "judge.plot: missing"],
    [() => plot({}), "curves: missing"],
    [() => plot({ curves: [{ ...curve, y: 1 }] }), "curves[0].y: expected a list"],
    [() => plot({ curves: [{ ...curve, role: "mine" }] }), "curves[0].role"],
    [() => judge.table({ title: "T", columns: ["a"], rows: [1] }), "rows[0]: expected a list"],
    [() => judge.outline(undefined), "fronts: missing"],
    [() => judge.outline([{ time: 0, bodies: [body] }]), "three vertices"],
    [() => judge.outline({ folder: "run" }, [1]), "keyTimes[0]"],
  ];
  for (const [call, part] of calls) assertThrows(call, InputError, part);
});

Deno.test("one studied miss for two quantities draws a warning", () => {
  const { judge, findings } = newJudge("Breakups, Merges, Drops");
  const bound = (because) => ({ above: 2, source: "", deviates: { between: [1, 2], because } });
  judge.check("Breakups", 2, bound("Erased"));
  judge.check("Drops", 2, bound("Too small"));
  assertEquals(findings.warnings, []);
  judge.check("Merges", 1, bound("Erased"));
  assertEquals(findings.warnings.length, 1);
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
