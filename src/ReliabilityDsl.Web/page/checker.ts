// Puts the editor's questions to a worker that solves nothing, and so answers them however long a run takes.
import { Engine } from "./engine/engine";
import type { Check, Method, Problem, RuntimeFiles, Script } from "./engine/protocol";

// In milliseconds.
const pauseBeforeCheck = 200;
const patience = 4000;

export interface CheckListener {
    onCheck(check: Check): void;
    onProblems(problems: Problem[]): void;
}

export class Checker {
    private readonly engine: Engine;
    private script: Script | undefined;
    private work = new AbortController();
    private ofCheck: Problem[] | undefined;
    private ofRun: Problem[] = [];

    constructor(runtime: Promise<RuntimeFiles>, private readonly listener: CheckListener) {
        this.engine = new Engine(runtime, patience);
    }

    follow(script: Script): void {
        this.work.abort();
        this.work = new AbortController();
        this.script = script;
        this.ofCheck = undefined;
        this.ofRun = [];
        setTimeout(() => void this.check(script), pauseBeforeCheck);
    }

    async ask<T>(method: Method, offset: number): Promise<T | null> {
        const { script, work } = this;
        const reply = script && (await this.engine.ask<T>({ method, script, offset, signal: work.signal }));
        return reply && "value" in reply && script === this.script ? reply.value : null;
    }

    /** Adds what showed only when the script was run. */
    addFromRun(script: Script, problems: Problem[]): void {
        if (script !== this.script) return;
        this.ofRun = problems;
        this.showProblems();
    }

    private async check(script: Script): Promise<void> {
        if (script !== this.script) return;
        const check = await this.ask<Check>("Check", 0);
        if (script !== this.script) return;
        this.ofCheck = check?.problems ?? [];
        if (check) this.listener.onCheck(check);
        this.showProblems();
    }

    private showProblems(): void {
        const known = this.ofCheck;
        if (!known) return;
        const fresh = this.ofRun.filter((found) => !known.some(({ from, severity }) => from === found.from && severity === found.severity));
        this.listener.onProblems([...known, ...fresh]);
    }
}
