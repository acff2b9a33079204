// The page's side of a worker. It queues calls, and replaces a worker that has crashed or is stuck on work that nobody wants.
import type { Boot, Call, Files, FromWorker, Method, Progress, RuntimeFiles, Script } from "./protocol";

export interface Request {
    method: Method;
    script: Script;
    offset?: number;
    /** Withdraws the request. One that has begun may still be answered. */
    signal: AbortSignal;
    onProgress?: (progress: Progress) => void;
}

/** Null if the request was withdrawn. */
export type Reply<T> = { value: T; markup: string[] } | { failure: string } | null;

interface Job extends Request {
    finish: (reply: Reply<never>) => void;
}

function explain(reason: string): string {
    if (/call stack|too much recursion|StackOverflow|out of bounds/i.test(reason))
        return "This script is nested too deeply, or is too large, for a browser. It needs the command line.";
    if (/memory/i.test(reason)) return "This script needs more memory than the browser gives. It needs the command line.";
    return `The calculation failed in the browser (${reason}). Try the script on the command line.`;
}

export class Engine {
    private worker: Worker | undefined;
    private state: "none" | "starting" | "ready" = "none";
    private filesSent: Files | undefined;
    private queue: Job[] = [];
    private running: Job | undefined;

    /** @param patience Milliseconds that a withdrawn request may go on for. A new worker takes about a second to start. */
    constructor(
        private readonly runtime: Promise<RuntimeFiles>,
        private readonly patience: number,
    ) {}

    ask<T>(request: Request): Promise<Reply<T>> {
        return new Promise((finish) => {
            this.queue.push({ ...request, finish });
            this.next();
        });
    }

    private next(): void {
        for (const job of this.queue.filter((waiting) => waiting.signal.aborted)) job.finish(null);
        this.queue = this.queue.filter((waiting) => !waiting.signal.aborted);
        if (this.running || this.queue.length === 0) return;
        if (this.state === "none") {
            this.state = "starting";
            this.runtime.then((files) => { this.start(files); }).catch((failure: unknown) => { this.fail((failure as Error).message); });
        }
        const job = this.state === "ready" ? this.queue.shift() : undefined;
        if (job) this.begin(job);
    }

    // A worker that starts from a blob is bound by the page's content security policy; one that starts from a file is not.
    private start(runtime: RuntimeFiles): void {
        const worker = new Worker(runtime.get("worker.js") as string, { type: "module" });
        const hear = (message: FromWorker) => {
            if (worker === this.worker) this.hear(message);
        };
        worker.addEventListener("message", (event: MessageEvent<FromWorker>) => { hear(event.data); });
        worker.addEventListener("error", (event) => { hear({ kind: "failed", reason: event.message || "the worker did not load" }); });
        worker.postMessage({ kind: "boot", runtime } satisfies Boot);
        this.worker = worker;
    }

    private begin(job: Job): void {
        const { name, text, files } = job.script;
        const lease = URL.createObjectURL(new Blob());
        const call: Call = { kind: "call", method: job.method, name, text, offset: job.offset ?? 0, lease };
        this.worker?.postMessage(files === this.filesSent ? call : { ...call, files });
        this.filesSent = files;

        let deadline: number | undefined;
        const withdraw = () => {
            URL.revokeObjectURL(lease);
            deadline = window.setTimeout(() => { this.discard(null); }, this.patience);
        };
        job.signal.addEventListener("abort", withdraw);
        const finish = (reply: Reply<never>) => {
            job.signal.removeEventListener("abort", withdraw);
            URL.revokeObjectURL(lease);
            clearTimeout(deadline);
            this.running = undefined;
            job.finish(reply);
        };
        this.running = { ...job, finish };
    }

    private hear(message: FromWorker): void {
        switch (message.kind) {
            case "ready":
                this.state = "ready";
                break;
            case "progress":
                if (!this.running?.signal.aborted) this.running?.onProgress?.(message);
                break;
            case "reply": {
                const [json = "null", ...markup] = message.parts;
                this.running?.finish({ value: JSON.parse(json) as never, markup });
                break;
            }
            case "failed":
                this.fail(message.reason);
                break;
        }
        this.next();
    }

    private fail(reason: string): void {
        if (this.state !== "ready") {
            const failure = `The playground could not start: ${reason}. Reload the page to try again.`;
            for (const job of this.queue.splice(0)) job.finish({ failure });
        }
        this.discard({ failure: explain(reason) });
    }

    private discard(reply: Reply<never>): void {
        this.worker?.terminate();
        this.worker = undefined;
        this.state = "none";
        this.filesSent = undefined;
        this.running?.finish(reply);
        this.next();
    }
}
