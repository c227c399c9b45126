import { join } from "node:path";
import { assertEquals, assertRejects, assertStringIncludes } from "../../lib/std/assert.ts";
import { InputError } from "../../lib/std/errors.ts";
import { listNames } from "../../lib/std/files.ts";
import { scratch } from "../../lib/std/testing/scratch.ts";
import init from "./init.ts";

const ROOT = join(import.meta.dirname!, "../..");
const RUN = `deno run -A '${ROOT}/scripts/cli.ts'`;

/** What a line prints in a fresh shell, which must succeed. */
async function shell(line: string, cwd: string): Promise<string> {
  const script = `unset INIT_CWD npm_command; PATH="$PWD/bin:$(dirname "$0"):$PATH"; ${line}`;
  const args = ["-c", script, Deno.execPath()];
  const { code, stdout, stderr } = await new Deno.Command("bash", { args, cwd }).output();
  assertEquals(code, 0, `${line}\n${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}

const commandsIn = (text: string) => text.match(/(?<=^ {2})\S.*/gm)!;

Deno.test("the command that init names is the one that was called, and can be pasted", async () => {
  using folder = scratch();
  const task = `deno task --quiet --config '${ROOT}/deno.json' pinchoff`;
  const ways = [
    [`${RUN} init --out "it's.toml"`, "deno run --allow-read"],
    [`${task} init --out "$PWD/task.toml"`, "deno task --config"],
    [`cd '${ROOT}'; deno task --quiet pinchoff init --out "$OLDPWD/a.toml"`, "deno task pinchoff"],
    [
      `mkdir bin; echo "exec deno run -A 'file://${ROOT}/scripts/cli.ts' \\"\\$@\\"" >bin/drops
      chmod +x bin/drops; drops init`,
      "drops run bubble.toml",
    ],
  ];
  for (const [index, [line, start]] of ways.entries()) {
    const [command] = commandsIn(await shell(line, folder.path()));
    assertEquals(command.slice(0, start.length), start);
    if (index < 2) {
      assertStringIncludes(await shell(`${command} --dry-run`, folder.path()), "cells");
    }
  }
});

Deno.test("a gated case is blessed and validated by the commands that init names", async () => {
  using folder = scratch();
  const commands = commandsIn(await shell(`${RUN} init shear --gated`, folder.path()));
  const path = folder.path("cases", "shear", "case.toml");
  const brief = Deno.readTextFileSync(path).replace(/^end = .*/m, "end = 1e-4");
  Deno.writeTextFileSync(path, brief.replace(/^cell = .*/m, 'cell = "1 mm / 6"'));
  for (const command of commands) await shell(`${command} --threads 1`, folder.path());
  const summary = Deno.readTextFileSync(folder.path("out", "validate-quick", "summary.json"));
  const [{ physics, golden }] = JSON.parse(summary).cases;
  assertEquals([physics, golden], ["pass", "identical"]);
});

Deno.test("a gated case is written whole or not at all", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.path("checks.ts"), "mine");
  await assertRejects(
    () => init(["--gated", "--out", folder.path()]),
    InputError,
    "exists already",
  );
  assertEquals(listNames(folder.path()), ["checks.ts"]);
});
