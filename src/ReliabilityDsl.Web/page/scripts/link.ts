// A script as the fragment of an address, which a browser never sends to a server: gzipped JSON, in the Base64 of URLs.
import type { Script } from "../engine/protocol";
import { fromBase64, packFiles, sizeOf, toBase64, unpack } from "./packing";

export const linkPrefix = "#script=";

/** Characters. Browsers take more, but mail and chat programs do not. */
const longestLink = 60_000;

/** What a link may unpack to. Gzip can shrink text a thousandfold. */
const mostBytes = 2_000_000;

async function fragmentOf(script: Script): Promise<string | undefined> {
    if (script.text.length + sizeOf(script.files) > mostBytes) return undefined;
    const json = new Blob([JSON.stringify({ ...script, files: packFiles(script.files) })]);
    const gzipped = await new Response(json.stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();
    const fragment = linkPrefix + toBase64(new Uint8Array(gzipped)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
    return json.size <= mostBytes && fragment.length <= longestLink ? fragment : undefined;
}

/** A link to the script, with its files if they fit; none if the script alone is too long. */
export async function linkTo(script: Script): Promise<{ address: string; lacksFiles: boolean } | undefined> {
    const whole = await fragmentOf(script);
    const fragment = whole ?? (await fragmentOf({ ...script, files: new Map() }));
    return fragment === undefined ? undefined : { address: new URL(fragment, location.href).href, lacksFiles: whole === undefined };
}

/** The script of a fragment, or why there is none. */
export async function readLink(fragment: string): Promise<Script | string> {
    const tooLarge = "This link is too large to open. Ask for the script as a file.";
    if (fragment.length > longestLink) return tooLarge;
    try {
        const gzipped = fromBase64(fragment.slice(linkPrefix.length).replaceAll("-", "+").replaceAll("_", "/"));
        const reader = new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip")).getReader();
        const chunks = [];
        let size = 0;
        for (let read = await reader.read(); !read.done; read = await reader.read()) {
            size += read.value.length;
            if (size > mostBytes) return tooLarge;
            chunks.push(read.value);
        }
        return unpack(JSON.parse(await new Blob(chunks).text()));
    } catch {
        return "This link is damaged; it may have been cut short on its way. Ask for it again, or for the script as a file.";
    }
}
