// Uses the published playground as a student would. SITE is its folder, and RELDSL the command line to compare it with.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { serve } from "./site.mjs";
import { launch, Visitor } from "./visitor.mjs";

const site = await serve(process.env.SITE);
const browser = await launch();
const visitor = await Visitor.arrive(browser);
const { page } = visitor;
const scratch = mkdtempSync(join(tmpdir(), "playground-"));
const repository = fileURLToPath(new URL("../../..", import.meta.url));

after(async () => {
    await browser.close();
    site.close();
    rmSync(scratch, { recursive: true });
});

// β = (capacity − 5) / √(3² + 4²)
const plane = (capacity, rest = "") =>
    `let capacity = ${capacity}\nlet R ~ Normal(capacity, 3)\nlet S ~ Normal(5, 4)\nform(R - S)\n${rest}`;
const endless = "mcs(R - S, samples = 1e12)\n";
const linkOf = (packed) => `${site.address}#script=${gzipSync(JSON.stringify(packed)).toString("base64url")}`;

test("it opens on the cable, in under 6 MB", async (t) => {
    await page.goto(site.address);
    // OpenTURNS, as in examples/lectures/cable-four.rel.
    assert.equal(await visitor.beta(), 1.8926);
    t.diagnostic(`First FORM result: ${await page.evaluate(() => Math.round(performance.now()))} ms after opening`);
    await visitor.sees("#constants", "area");
    assert.equal(await visitor.outcome(), "Up to date.");
    t.diagnostic(`First report, with solve: ${await page.evaluate(() => Math.round(performance.now()))} ms after opening`);
    assert.match(await visitor.report.textContent(), /confirmed/);
    const bytes = site.log.reduce((sum, request) => sum + request.bytes, 0);
    t.diagnostic(`Downloaded, with nothing cached: ${bytes} bytes`);
    assert.ok(bytes <= 6e6);
});

test("β and the figure follow a slider, and the report keeps its place", async (t) => {
    await visitor.report.evaluate((body) => body.parentElement.scrollTo(0, 700));
    const figure = await page.locator("#figure").getAttribute("src");
    const times = [];
    for (let area = 61; area <= 70; area++) times.push(await visitor.slide("area", area));
    t.diagnostic(`Later FORM results, with the figure: ${times.join(", ")} ms`);
    assert.match(await visitor.script(), /let area = 70<in\^2>/);
    assert.ok((await visitor.beta()) > 2.3);
    assert.notEqual(await page.locator("#figure").getAttribute("src"), figure);
    await visitor.outcome();
    assert.match(await visitor.report.textContent(), /area = 70/);
    assert.equal(await visitor.report.evaluate((body) => body.parentElement.scrollTop), 700);
});

test("an error is underlined, the report is marked out of date, and mending it brings an answer", async () => {
    await visitor.write(plane(20).replace("R - S", "R - Z"));
    await visitor.sees(".cm-lintRange-error", "Z");
    await visitor.sees("#problems", "Error, line 4");
    assert.equal(await visitor.outcome(), "The script has an error.");
    assert.match(await page.locator("#stale").textContent(), /^Out of date/);
    assert.ok(await page.getByRole("button", { name: "Save report" }).isDisabled());
    for (const key of ["ArrowLeft", "ArrowLeft", "Backspace", "Shift+KeyS"]) await page.keyboard.press(key);
    assert.equal(await visitor.beta(), 3);
    assert.equal(await visitor.outcome(), "Up to date.");
    assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
});

test("the working can be shown, and the script and the report saved", async () => {
    const before = await visitor.saved("Save report");
    await page.getByRole("switch", { name: "Working" }).check();
    await visitor.report.locator("h2", { hasText: /working/i }).first().waitFor();
    const report = await visitor.saved("Save report");
    assert.equal(report.name, "cable.html");
    assert.ok(report.text.includes("β = 3.0000") && report.text.length > before.text.length);
    assert.deepEqual(await visitor.saved("Save script"), { name: "cable.rel", text: plane(20) });
    await page.getByRole("switch", { name: "Working" }).uncheck();
});

test("zero, negative, whole and computed constants can be changed", async () => {
    const constants = "let a = 0<kN>\nlet b = -2.5<kN>\nlet n = 4\nlet c = 2 * 5<kN>\n";
    await visitor.write(`${constants}let X ~ Normal(c, 1<kN>)\nform(X + a + sum [for i in 1..n -> b / 2])`);
    assert.equal(await visitor.beta(), 5);
    await visitor.slide("a", -0.5);
    await visitor.slide("b", 1);
    await visitor.slide("n", 6.2);
    assert.equal(await visitor.beta(), 10 - 0.5 + 3);
    await page.getByRole("spinbutton", { name: "b", exact: true }).fill("-3");
    await page.getByRole("textbox", { name: "c", exact: true }).fill("3 * 4<kN>");
    await page.keyboard.press("Enter");
    assert.equal(await visitor.beta(), 12 - 0.5 - 9);
});

test("during a long run there is help and FORM, and Stop ends it", async (t) => {
    await visitor.write(plane(20, endless));
    await visitor.sees("#detail", "mcs");
    await page.locator(".cm-line span", { hasText: "Normal" }).first().hover();
    await visitor.sees(".cm-tooltip .help", "Normal(mean");
    await page.keyboard.type("let W ~ Weib");
    await visitor.sees(".cm-tooltip-autocomplete", "Weibull");
    await page.keyboard.type("ull(");
    await visitor.sees(".cm-tooltip.help pre", "Weibull(mean");
    for (const key of ["ArrowLeft", "ArrowLeft", "F1"]) await page.keyboard.press(key);
    await visitor.sees(".cm-tooltip .help p", "SciPy");
    await visitor.write(plane(20, endless));
    await visitor.sees("#detail", "mcs");
    t.diagnostic(`FORM during a long run: ${await visitor.slide("capacity", 25)} ms`);
    assert.equal(await visitor.beta(), 4);
    await visitor.sees("#detail", "mcs");
    await visitor.press("Stop");
    assert.equal(await visitor.outcome(), "Stopped.");
    await visitor.write(plane(15));
    assert.equal(await visitor.outcome(), "Up to date.");
    assert.match(await visitor.report.textContent(), /β = 2\.0000/);
});

test("Stop also ends work that reports no progress", async () => {
    await visitor.write("let f k = sum [for i in 1..2000 -> sin(i + k)]\nprint sum [for k in 1..1000 -> f k]");
    await page.waitForTimeout(2000);
    await visitor.press("Stop");
    await visitor.write(plane(10));
    assert.equal(await visitor.beta(), 1);
    assert.equal(await visitor.outcome(), "Up to date.");
});

test("data can be dropped in or picked, and survives a reload with the script", async () => {
    await visitor.write('let R ~ Normal(mean(csv("tests.csv", column = "strength")), 2)\nform(R - 10)');
    await visitor.sees("#problems", "Drop it here");
    await visitor.drop("tests.csv", "strength\n13\n14\n18\n");
    assert.equal(await visitor.beta(), 2.5);
    await page.locator("#picker").setInputFiles(fileURLToPath(new URL("cubes.xlsx", import.meta.url)));
    await visitor.sees("#files", "cubes.xlsx");
    // The workbook holds 16, 18 and 20.
    await visitor.write('let R ~ Normal(mean(csv("cubes.xlsx", column = "strength")), 2)\nform(R - 10)');
    assert.equal(await visitor.beta(), 4);
    await page.reload();
    assert.equal(await visitor.beta(), 4);
});

test("a link opens the script with its data, and leaves the visitor's own alone", async () => {
    await visitor.press("Share");
    const link = await page.locator("#link").inputValue();
    const friend = await Visitor.arrive(browser, { viewport: { width: 390, height: 800 } });
    await friend.page.route("**/runtime.gz*", () => undefined);
    await friend.page.goto(site.address);
    await friend.write("// mine, typed before the runtime came");
    await friend.page.unrouteAll({ behavior: "ignoreErrors" });
    await friend.page.goto("about:blank");
    await friend.page.goto(link);
    assert.equal(await friend.beta(), 4);
    await friend.outcome();
    assert.equal(await friend.page.evaluate(() => document.documentElement.scrollWidth), 390);
    await friend.page.goto(site.address);
    assert.equal(await friend.script(), "// mine, typed before the runtime came");
    await friend.page.goto(link.slice(0, -9));
    await friend.sees("#notice", "damaged");
    await friend.page.goto(linkOf({ name: "a", text: " ".repeat(3e7), files: [] }));
    await friend.sees("#notice", "too large");
    assert.equal(await friend.script(), "// mine, typed before the runtime came");
    await friend.page.context().close();
});

test("markup in a shared script stays text", async () => {
    const markup = `</style></svg><img src=${site.address}leak onerror=document.title='run'><script>document.title='run'</script>`;
    const text = `// ${markup}\n${plane(20, `print "${markup}"`)}`;
    await page.goto(linkOf({ name: markup, text, files: [[markup, ""]] }));
    await visitor.report.getByText("onerror").first().waitFor();
    assert.equal(await visitor.report.locator("img, script").count(), 0);
    await page.goto(linkOf({ name: "a", text: `#load "${site.address}leak"`, files: [] }));
    await visitor.sees("#problems", "no such file");
    assert.equal(await page.title(), "reldsl playground");
});

test("what needs the command line says so, and the page lives on", async () => {
    const calls = Array.from({ length: 900 }, (_, i) => `let f${i + 1} x = 1 + (2 * (f${i} x))`).join("\n");
    for (const text of ['let d = external(command = ["ccx"])', "let V ~ Maxwell(scale = 2)", `let f0 x = x\n${calls}\nprint f900 1`]) {
        await visitor.write(plane(20));
        await visitor.outcome();
        await visitor.write(text);
        await visitor.sees("#problems, #status", "needs the command line");
    }
    await visitor.write(plane(20));
    assert.equal(await visitor.beta(), 3);
    assert.equal(await visitor.outcome(), "Up to date.");
});

test("Tab leaves the editor", async () => {
    await visitor.editor.focus();
    await page.keyboard.press("Tab");
    assert.equal(await page.locator("#editor :focus").count(), 0);
});

test("the lectures give the answers of the command line", async () => {
    const lectures = await page.locator('#menu option[value^="#example=lectures/"]').evaluateAll((all) => all.map(({ value }) => value));
    assert.ok(lectures.length >= 5);
    const answersIn = (html) => [...html.matchAll(/<section class="summary">.*?<\/section>|<p class="answer">.*?<\/p>/gs)].join("\n");
    for (const lecture of lectures) {
        const script = join(repository, "examples", `${lecture.slice("#example=".length)}.rel`);
        execFileSync(process.env.RELDSL, ["run", script, "--report", join(scratch, "report.html")]);
        await page.locator("#menu").selectOption(lecture);
        assert.equal(await visitor.outcome(), "Up to date.", lecture);
        const { text } = await visitor.saved("Save report");
        assert.match(answersIn(text), /β/);
        assert.equal(answersIn(text), answersIn(readFileSync(join(scratch, "report.html"), "utf8")));
    }
});

test("examples come with their data and the scripts that they load", async () => {
    for (const example of ["data/wind", "extending/with-library"]) {
        await page.locator("#menu").selectOption(`#example=${example}`);
        assert.equal(await visitor.outcome(), "Up to date.", example);
        assert.match(await visitor.report.locator(".summary").textContent(), /✓/);
    }
});

test("nothing was asked of the server but the site's own files, and nothing crashed", () => {
    assert.deepEqual(site.log.filter((request) => request.bytes === undefined), []);
    assert.deepEqual(visitor.crashes, []);
});
