import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { runTool, Script } from "../src/tool";

const folder = mkdtempSync(join(tmpdir(), "reldsl-test-"));
after(() => {
    rmSync(folder, { recursive: true });
});

async function run(script: Script, options: string[], program = process.env.RELDSL ?? "reldsl") {
    let output = "";
    const code = await runTool({ program, script, options, print: (text) => (output += text), stop: new AbortController().signal });
    return { code, output };
}

test("a file's name reaches no shell, and its report is written", async () => {
    const name = "é $(touch x) & 'b'.rel";
    writeFileSync(join(folder, name), "let X ~ Normal(3, 1)\nform X");
    const { code, output } = await run({ path: join(folder, name) }, ["--report", join(folder, "report.html")]);
    assert.equal(code, 0, output);
    assert.match(readFileSync(join(folder, "report.html"), "utf8"), /3\.0000/);
    assert.deepEqual(readdirSync(folder).sort(), ["report.html", name]);
});

test("a text that is no file is run from standard input", async () => {
    assert.deepEqual(await run({ text: "let σ = 2\nprint σ\ncheck σ > 3", folder }, ["--set", "σ=4"]).then(({ code }) => code), 0);
});

test("a missing program is an error", () => assert.rejects(run({ text: "", folder }, [], join(folder, "absent")), /ENOENT/));
