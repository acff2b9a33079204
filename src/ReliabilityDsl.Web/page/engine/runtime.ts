// Fetches the runtime and the library once, for all workers; from then on the page needs no network. They come as one gzip file
// that the page unpacks itself, because a plain web server compresses nothing. build/runtime.mjs packs it.
import { runtimeAddress, runtimeBytes } from "site:facts";
import type { RuntimeFiles } from "./protocol";

async function download(onProgress: (fraction: number) => void): Promise<Blob> {
    const response = await fetch(runtimeAddress);
    if (!response.ok || !response.body) throw new Error(`the server answered ${String(response.status)} for runtime.gz`);
    let received = 0;
    const counter = new TransformStream<Uint8Array, Uint8Array>({
        transform(chunk, output) {
            received += chunk.length;
            onProgress(Math.min(1, received / runtimeBytes));
            output.enqueue(chunk);
        },
    });
    return new Response(response.body.pipeThrough(counter)).blob();
}

// Some servers label a .gz file as compressed in transit, and then the browser has unpacked it already.
async function unpacked(archive: Blob): Promise<Blob> {
    const [first, second] = new Uint8Array(await archive.slice(0, 2).arrayBuffer());
    const isGzip = first === 0x1f && second === 0x8b;
    return isGzip ? new Response(archive.stream().pipeThrough(new DecompressionStream("gzip"))).blob() : archive;
}

/** The archive is the length of its index in four bytes, the index of names and lengths, and then each file. */
export async function fetchRuntime(onProgress: (fraction: number) => void): Promise<RuntimeFiles> {
    if (location.protocol === "file:") throw new Error("a browser runs it only from a web server, not from a file");
    const archive = await unpacked(await download(onProgress));
    let at = 4 + new DataView(await archive.slice(0, 4).arrayBuffer()).getUint32(0);
    const index = JSON.parse(await archive.slice(4, at).text()) as [string, number][];
    const files = new Map<string, Blob | string>();
    for (const [name, length] of index) {
        const isModule = name.endsWith(".js");
        const content = archive.slice(at, at + length, isModule ? "text/javascript" : "application/wasm");
        files.set(name, isModule ? URL.createObjectURL(content) : content);
        at += length;
    }
    return files;
}
