// A worker: one .NET runtime with the library, which answers one call at a time.
import type { Boot, Call, Files, FromWorker, Method } from "./protocol";

type Methods = Record<Method, (name: string, text: string, offset: number) => string[]>;

interface Runtime {
    setModuleImports(module: string, imports: object): void;
    getAssemblyExports(assembly: string): Promise<{ ReliabilityDsl: { Web: Record<"Runs" | "Services", Methods> } }>;
}

interface Builder {
    withResourceLoader(load: (type: string, name: string) => Promise<Response> | string | undefined): Builder;
    create(): Promise<Runtime>;
}

/** Progress is passed on, and Stop looked for, at most this often. */
const progressMilliseconds = 100;

let methods: Methods;
let files: Files = new Map();
let lease = "";
let progressIsDue = 0;

function post(message: FromWorker): void {
    postMessage(message);
}

// Shared memory would need headers that a plain web server does not send, so the page cancels by revoking an address.
function isStillWanted(): boolean {
    try {
        const request = new XMLHttpRequest();
        request.open("GET", lease, false);
        request.send();
        return true;
    } catch {
        return false;
    }
}

function showProgress(text: string, fraction: number | null): boolean {
    if (performance.now() < progressIsDue) return true;
    progressIsDue = performance.now() + progressMilliseconds;
    post({ kind: "progress", text, fraction });
    return isStillWanted();
}

async function boot({ runtime: parts }: Boot): Promise<void> {
    const { dotnet } = (await import(parts.get("dotnet.js") as string)) as { dotnet: Builder };
    const runtime = await dotnet
        .withResourceLoader((_, name) => {
            const part = parts.get(name);
            return part instanceof Blob ? Promise.resolve(new Response(part)) : part;
        })
        .create();
    runtime.setModuleImports("worker", { fileNames: () => [...files.keys()], readFile: (name: string) => files.get(name), showProgress });
    const { Runs, Services } = (await runtime.getAssemblyExports("ReliabilityDsl.Web")).ReliabilityDsl.Web;
    methods = { ...Runs, ...Services };
    post({ kind: "ready" });
}

function answer(call: Call): void {
    files = call.files ?? files;
    lease = call.lease;
    post({ kind: "reply", parts: methods[call.method](call.name, call.text, call.offset) });
}

function fail(failure: unknown): void {
    post({ kind: "failed", reason: (failure as { message?: string } | null)?.message ?? String(failure) });
}

async function handle(message: Boot | Call): Promise<void> {
    if (message.kind === "boot") await boot(message);
    else answer(message);
}

// With `onmessage` set, .NET would take this worker for one of its own threads.
addEventListener("message", (event: MessageEvent<Boot | Call>) => void handle(event.data).catch(fail));
addEventListener("unhandledrejection", (event) => { fail(event.reason); });
