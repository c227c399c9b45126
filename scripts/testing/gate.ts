/** The gate as a user meets it: `validate`, `bless` and `compare` on cases outside the project. */
import { dirname, join } from "node:path";
import bless from "../commands/bless.ts";
import compare from "../commands/compare.ts";
import validate from "../commands/validate.ts";

export const table = (
  bound = "below: 3",
  body = "[{ size: 1, error: 2 }, { size: 2, error: 8 }]",
) => `
export default {
  runs: { quick: { main: { tabulate: () => ${body} } } },
  check(judge, { main }) {
    judge.check("<b> & \\"error\\" \\u0001", main.table[0].error, { ${bound}, source: "Theory" });
  },
};`;

export const DRIFT = `
domain = { min = [0, 0, 0], max = [4, 4, 4], cell = 0.5 }
boundary = { x = "periodic" }
prescribed = { velocity = [1, 0, 0] }
body = [{ shape = "sphere", center = [1.5, 2, 2], radius = 1 }]
time = { end = 1 }
output = { every = 0.25, checkpoints = 0.25, snapshots = 1, fields = false }`;

/** Its observer throws at t = 0.75 for as long as a file named "broken" lies beside it. */
export const DRIFT_CHECKS = `
import { existsSync } from "node:fs";
function observe({ time, bodies }) {
  if (time === 0.75 && existsSync(new URL("broken", import.meta.url))) throw new Error("Broken");
  return { first_x: bodies[0].positions[0] };
}
export default {
  runs: { quick: { slow: { observe }, fast: { set: ["prescribed.factor=1.25"] } } },
  check(judge, { slow, fast }) {
    const exact = { within: 1e-6, source: "Exact" };
    judge.check("Slow", slow.series.at(-1).centroid_x, { reference: 2.5, ...exact });
    judge.check("Fast", fast.series.at(-1).centroid_x, { reference: 2.75, ...exact });
  },
};`;

/** A test in a scratch folder that holds `files` under cases/. */
export function testWith(name, files, test) {
  Deno.test(name, async () => {
    const root = Deno.makeTempDirSync({ prefix: "gate é " });
    const path = (file) => join(root, file);
    const read = (file) => Deno.readTextFileSync(path(file));
    const write = (file, text) => {
      Deno.mkdirSync(dirname(path(file)), { recursive: true });
      Deno.writeTextFileSync(path(file), text);
    };
    for (const [file, text] of Object.entries(files)) write(`cases/${file}`, text);
    const { log, error } = console;
    let printed = [];
    const places = ["--cases", path("cases"), "--out", path("out"), "--threads", "1"];
    const call = (command, first) => async (...args) => {
      printed = [];
      return { code: await command([...first, ...args]), text: printed.join("\n") };
    };
    console.log = console.error = (line) => printed.push(line);
    try {
      await test({
        path,
        read,
        write,
        validate: call(validate, places),
        bless: call(bless, [...places, "--reason", "<script>=1,2"]),
        compare: call(compare, []),
        verdicts: () =>
          JSON.parse(read("out/summary.json")).cases
            .map(({ name, physics, golden }) => `${name} ${physics} ${golden}`),
      });
    } finally {
      Object.assign(console, { log, error });
      Deno.removeSync(root, { recursive: true });
    }
  });
}

const CHANNEL = `
domain = { min = [0, -1, 0], max = [2, 1, 2], cell = 0.25 }
fluid = { continuous = { density = 1, viscosity = 0.1 } }
initial = { velocity = ["y", 0, 0] }
time = { end = 0.2, max_step = 0.05 }
output = { every = 0.1 }
[boundary]
x = "periodic"
y = [{ type = "wall", velocity = [-1, 0, 0] }, { type = "wall", velocity = [1, 0, 0] }]`;

/** As loosely as the first release allowed. */
const LOOSE_CHECKS = `
export default {
  runs: { quick: { main: { seconds: 0, chaoticAfter: Infinity, set: undefined } }, paper: {} },
  check(judge, { main }) {
    const speed = main.series.at(-1).max_speed, x = [0, 1];
    judge.check("Speed", speed, { reference: 3, atLeast: 0.5, atMost: Infinity, deviates: undefined });
    judge.check("Speed", speed, { reference: "1", within: 0.2, source: "Exact" });
    judge.report("Missing", main.series[0].nothing, { source: "" });
    const curves = [{ label: "Gaps", role: "ours", x, y: [NaN, undefined, 1] }];
    judge.plot({ title: "Plot", x: { label: "t" }, y: { label: "u", log: true }, curves });
    judge.outline(main, [{ time: NaN }]);
  },
};`;

/** The cases of `lib/gate/fixtures/format_1`. */
export const RELEASED_CASES = {
  "channel/case.toml": CHANNEL,
  "channel/checks.ts": LOOSE_CHECKS,
  "drift/case.toml": DRIFT,
  "drift/checks.ts": LOOSE_CHECKS,
};
