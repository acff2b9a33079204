// Writes the playground's static files. Usage: node build/site.mjs FRAMEWORK_FOLDER SITE_FOLDER
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { examples } from "./examples.mjs";
import { licences } from "./licences.mjs";
import { packRuntime } from "./runtime.mjs";

const [framework, site] = process.argv.slice(2).map((path) => resolve(path));
if (!framework || !site) throw new Error("Usage: node build/site.mjs FRAMEWORK_FOLDER SITE_FOLDER");
const project = fileURLToPath(new URL("..", import.meta.url));

/** @param {string} entry @param {object} facts What the page imports from "site:facts". */
async function bundle(entry, facts = {}) {
    const { outputFiles: [output], metafile } = await build({
        absWorkingDir: project,
        entryPoints: [entry],
        bundle: true,
        minify: true,
        metafile: true,
        write: false,
        target: "es2022",
        plugins: [{
            name: "facts",
            setup(bundler) {
                bundler.onResolve({ filter: /^site:facts$/ }, ({ path }) => ({ path, namespace: "site" }));
                bundler.onLoad({ filter: /./, namespace: "site" }, () => ({ contents: JSON.stringify(facts), loader: "json" }));
            },
        }],
    });
    if (!output) throw new Error(`${entry} gave no bundle.`);
    return { content: output.contents, sources: Object.keys(metafile.inputs) };
}

/**
 * Writes a file, and gives an address for it that changes with its content, so that no cache mixes two releases.
 * @param {string} path @param {Uint8Array | string} content
 */
function publish(path, content) {
    writeFileSync(join(site ?? "", path), content);
    return `${path}?v=${createHash("sha256").update(content).digest("hex").slice(0, 12)}`;
}

mkdirSync(site, { recursive: true });
const runtime = packRuntime(framework, (await bundle("page/engine/worker.ts")).content);
const style = await bundle("page/page.css");
const script = await bundle("page/main.ts", {
    runtimeAddress: publish("runtime.gz", runtime),
    runtimeBytes: runtime.length,
    examples: examples(join(project, "../../examples"), join(project, "page/cable.rel")),
});
publish("licences.txt", licences(project, script.sources));
publish("index.html", readFileSync(join(project, "page/index.html"), "utf8")
    .replace("page.css", publish("page.css", style.content))
    .replace("page.js", publish("page.js", script.content)));
