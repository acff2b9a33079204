// The licences of all that the site holds: the bundled npm packages, the NuGet packages and the .NET runtime.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** A package from before NuGet had licence expressions gives only a link. This is what it leads to. */
const linked = new Map([["https://github.com/sprache/Sprache/blob/master/licence.txt", "MIT"]]);

/**
 * @typedef {object} Assets NuGet's record of a restore.
 * @property {Record<string, object>} packageFolders
 * @property {Record<string, Record<string, { type: string, runtime?: object }>>} targets
 * @property {{ frameworks: Record<string, { downloadDependencies?: { name: string, version: string }[] }> }} project
 */

/** @param {string[]} path */
const read = (...path) => readFileSync(join(...path), "utf8");

/** @param {string} title @param {string} text */
const section = (title, text) => `${"=".repeat(80)}\n${title}\n\n${text.trim()}\n\n`;

/** @param {string} folder */
function legalFiles(folder) {
    const names = readdirSync(folder).filter((name) => /^(licen[cs]e|notice|third-party-notices)/i.test(name));
    return names.map((name) => read(folder, name)).join("\n\n");
}

/** @param {string} project @param {string} name */
function npmPackage(project, name) {
    const text = legalFiles(join(project, "node_modules", name));
    if (!text) throw new Error(`The package ${name} has no licence file.`);
    return section(name, text);
}

/** @param {string} project @param {Assets} assets @param {string} id Its name and version, with a slash between. */
function nugetPackage(project, assets, id) {
    const folder = Object.keys(assets.packageFolders).map((root) => join(root, id.toLowerCase())).find(existsSync) ?? id;
    const manifest = read(folder, `${id.toLowerCase().replace(/\/.*/, "")}.nuspec`);
    const field = (/** @type {string} */ tag) => new RegExp(`<${tag}(?: [^>]*)?>([^<]*)<`).exec(manifest)?.[1] ?? "";
    const licence = field("license") || linked.get(field("licenseUrl"));
    if (!licence) throw new Error(`The package ${id} names no licence. Read ${field("licenseUrl")}, and enter it in licences.mjs.`);
    const text = legalFiles(folder) || read(project, "../Programs/Licences", `${licence}.txt`);
    return section(`${id.replace("/", " ")} (${licence})`, `By ${field("authors")}\n${field("copyright")}\n\n${text}`);
}

/** @param {string} project @param {string[]} bundled The paths of the bundles' sources. */
export function licences(project, bundled) {
    const assets = /** @type {Assets} */ (JSON.parse(read(project, "obj/project.assets.json")));
    const libraries = Object.values(assets.targets).flatMap((target) => Object.entries(target))
        .filter(([, { type, runtime }]) => type === "package" && runtime)
        .map(([id]) => id);
    const runtimes = Object.values(assets.project.frameworks).flatMap((framework) => framework.downloadDependencies ?? [])
        .filter(({ name }) => name.includes(".Runtime."))
        .map(({ name, version }) => `${name}/${version.replace(/^\[|,.*/g, "")}`);
    const modules = bundled.flatMap((path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []);
    return [
        "\uFEFFThe reldsl playground holds the software below.\n\n",
        section("reldsl", read(project, "../../LICENSE")),
        ...[...new Set(modules)].sort().map((name) => npmPackage(project, name)),
        ...[...new Set([...libraries, ...runtimes])].map((id) => nugetPackage(project, assets, id)),
    ].join("");
}
