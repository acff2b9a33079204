// A script as JSON, for a link or the browser's storage. What is read back may be anything, so it is checked.
import type { Files, Script } from "../engine/protocol";

export function toBase64(bytes: Uint8Array): string {
    return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

export function sizeOf(files: Files): number {
    return [...files.values()].reduce((sum, content) => sum + content.length, 0);
}

export function packFiles(files: Files): [string, string][] {
    return [...files].map(([path, content]) => [path, toBase64(content)]);
}

/** A name that is safe to save a script under, whatever a link calls it. */
export function scriptName(name: string): string {
    const stem = name.replace(/\.rel$/i, "").replace(/[^\p{L}\p{N} _-]+/gu, "-").slice(0, 80).trim();
    return `${stem || "script"}.rel`;
}

function isFile(entry: unknown): entry is [string, string] {
    return Array.isArray(entry) && typeof entry[0] === "string" && /^[^\0]{1,260}$/.test(entry[0]) && typeof entry[1] === "string";
}

/** Throws if it is not a packed script. */
export function unpack(packed: unknown): Script {
    const { name, text, files } = packed as Record<string, unknown>;
    if (typeof name !== "string" || typeof text !== "string" || !Array.isArray(files) || files.length > 100 || !files.every(isFile))
        throw new Error("This is not a script.");
    return { name: scriptName(name), text, files: new Map(files.map(([path, content]) => [path, fromBase64(content)])) };
}
