// The menu: the opening cable, and then every script in the examples folder that a browser can run, with the files that it reads.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, posix, sep } from "node:path";

const lectures = "Lectures";

/** The script without its comments. @param {string} file */
const codeOf = (file) => readFileSync(file, "utf8").replace(/^\s*\/\/.*$/gm, "");

/**
 * The files that a script names in a string, and those that they name, by their paths from `folder`.
 * @param {string} folder
 * @param {string} script
 * @param {Set<string>} found
 */
function companions(folder, script, found = new Set()) {
    for (const [, name = ""] of codeOf(join(folder, script)).matchAll(/"([^"\n]+)"/g)) {
        const path = posix.join(posix.dirname(script), name);
        if (found.has(path) || !existsSync(join(folder, path)) || !statSync(join(folder, path)).isFile()) continue;
        found.add(path);
        if (path.endsWith(".rel")) companions(folder, path, found);
    }
    return found;
}

/** It starts a program, or stands beside the project of its plug-in. @param {string} file */
function needsCommandLine(file) {
    return /\bexternal\s*\(/.test(codeOf(file)) || readdirSync(dirname(file)).some((name) => /\.[cf]sproj$/.test(name));
}

/**
 * @param {string} file
 * @param {string} id
 * @param {string} group
 */
function entry(file, id, group) {
    const text = readFileSync(file, "utf8");
    const name = basename(file);
    const paths = [...companions(dirname(file), name)];
    const firstSentence = /^\/\/\s*(.+?)(?:\. |\.?$)/m.exec(text)?.[1];
    const title = basename(name, ".rel") + (firstSentence ? ` – ${firstSentence}` : "");
    return { id, group, title, name, text, files: paths.map((path) => [path, readFileSync(join(dirname(file), path), "base64")]) };
}

/**
 * @param {string} root The examples folder.
 * @param {string} opening The script that the page opens on.
 */
export function examples(root, opening) {
    const scripts = readdirSync(root, { recursive: true, encoding: "utf8" })
        .map((path) => path.replaceAll(sep, "/"))
        .filter((path) => path.endsWith(".rel") && !/(^|\/)(bin|obj)\//.test(path))
        .sort();
    const loaded = new Set(scripts.flatMap((script) => [...companions(root, script)]));
    const entries = scripts
        .filter((script) => !loaded.has(script) && !needsCommandLine(join(root, script)))
        .map((script) => {
            const folder = script.includes("/") ? script.slice(0, script.indexOf("/")) : "examples";
            return entry(join(root, script), script.replace(/\.rel$/, ""), folder.charAt(0).toUpperCase() + folder.slice(1));
        });
    const rank = (/** @type {string} */ group) => (group === lectures ? 0 : group === "Examples" ? 1 : 2);
    return [entry(opening, "cable", lectures), ...entries.sort((a, b) => rank(a.group) - rank(b.group))];
}
