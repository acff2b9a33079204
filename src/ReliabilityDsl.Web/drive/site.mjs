// The plainest web server: one folder, under a subfolder, with no compression, no caching and no special headers.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

const subfolder = "/~lecturer/my%20course/";
const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Serves a folder on a free port of this machine, and logs each request with the bytes that answered it. */
export async function serve(folder) {
    const log = [];
    const server = createServer(async (request, response) => {
        const path = new URL(request.url, "http://localhost").pathname;
        const file = path.startsWith(subfolder) ? path.slice(subfolder.length) || "index.html" : undefined;
        const content = file && (await readFile(join(folder, file)).catch(() => undefined));
        log.push({ path, bytes: content?.length });
        response.writeHead(content ? 200 : 404, { "Content-Type": types[extname(file ?? "")] ?? "application/octet-stream" });
        response.end(content);
    });
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    return { address: `http://127.0.0.1:${server.address().port}${subfolder}`, log, close: () => server.close() };
}
