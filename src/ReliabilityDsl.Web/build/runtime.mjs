// All that a worker needs, in one gzip file: its own code, the .NET runtime and the library. page/engine/runtime.ts unpacks it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

/**
 * The runtime's modules are imported from blobs, and would fail on working out their neighbours' addresses from their own. They
 * never use those addresses, since the worker hands them every file.
 * @param {Buffer} module
 */
function withoutOwnAddress(module) {
    return Buffer.from(module.toString().replaceAll("import.meta.url", '(location.origin + "/")'));
}

/**
 * @param {string} framework The `_framework` folder that .NET wrote.
 * @param {Uint8Array} worker The worker's bundle.
 */
export function packRuntime(framework, worker) {
    const files = new Map([["worker.js", worker]]);
    for (const name of readdirSync(framework).filter((file) => /\.(wasm|pdb|dat|js)$/.test(file)).sort()) {
        const content = readFileSync(join(framework, name));
        files.set(name, name.endsWith(".js") ? withoutOwnAddress(content) : content);
    }
    const index = Buffer.from(JSON.stringify([...files].map(([name, content]) => [name, content.length])));
    const indexLength = Buffer.alloc(4);
    indexLength.writeUInt32BE(index.length);
    return gzipSync(Buffer.concat([indexLength, index, ...files.values()]), { level: 9 });
}
