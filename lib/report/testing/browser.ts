/** Opens pages in Chromium, at a laptop's size. */
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { assert } from "../../std/assert.ts";
import { exists } from "../../std/files.ts";

const CHROMIUM = (Deno.env.get("PATH") ?? "").split(delimiter)
  .map((folder) => join(folder, "chromium")).find(exists);

/** CI must have the browser; elsewhere the tests are skipped without it. */
export const LACKS_BROWSER = !CHROMIUM && !Deno.env.has("CI");

/** Text that would end the test with a wrong result if a page ran it. */
export const TYPED = `</script><img src=x onerror="console.log('RESULT {}')">`;

/** Runs the body of an async function in each page in turn, and gives what each returns. */
// deno-lint-ignore no-explicit-any
export async function visit(pages: string[], script: string, scratch: string): Promise<any[]> {
  assert(CHROMIUM, "chromium is not on the PATH");
  const copies = pages.map((_, index) => pathToFileURL(join(scratch, `visit_${index}.html`)));
  for (const [index, page] of pages.entries()) {
    const next = copies[index + 1] ? `location = "${copies[index + 1]}"` : 'console.log("DONE")';
    const user = `<script type="module">
const until = async (done) => { while (!done()) await new Promise((go) => setTimeout(go, 20)); };
console.log("RESULT " + JSON.stringify(await (async () => {${script}})())); ${next}</script>`;
    await Deno.writeTextFile(copies[index], await Deno.readTextFile(page) + user);
  }
  const args = ["--headless", "--enable-unsafe-swiftshader", "--enable-logging=stderr"];
  args.push("--disable-background-networking", "--disable-component-update", "--no-first-run");
  args.push(
    `--user-data-dir=${join(scratch, "profile")}`,
    "--window-size=1366,768",
    `${copies[0]}`,
  );
  if (Deno.uid() === 0) args.push("--no-sandbox");
  const browser = new Deno.Command(CHROMIUM, { args, stdout: "null", stderr: "piped" }).spawn();
  const giveUp = setTimeout(() => browser.kill(), 180_000);
  let log = "", isOver = false;
  for await (const text of browser.stderr.pipeThrough(new TextDecoderStream())) {
    log += text;
    if (isOver || !/"(DONE|Uncaught).*source:/.test(log)) continue;
    isOver = true;
    browser.kill();
  }
  clearTimeout(giveUp);
  await browser.status;
  const results = [...log.matchAll(/"RESULT (.*)", source:/g)].map(([, text]) => JSON.parse(text));
  const said = log.split("\n").filter((line) => !line.includes("dbus")).join("\n");
  assert(results.length === pages.length && !/Uncaught|Content Security Policy/.test(log), said);
  return results;
}
