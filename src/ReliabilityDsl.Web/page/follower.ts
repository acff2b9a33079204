// Keeps the results in step with the script: FORM at once, then the whole run. Each has a worker of its own, so that a slider is
// answered while a long simulation is still winding down.
import { Engine } from "./engine/engine";
import type { Preview, Problem, Run, RuntimeFiles, Script } from "./engine/protocol";
import { GlancePanel } from "./panels/glance";
import type { ReportPanel } from "./panels/report";
import { StatusBar } from "./panels/status";

// All in milliseconds.
const pauseInTyping = 150;
const pauseBeforeRun = 300;
const longestWaitForPreview = 4000;
const previewPatience = 2000;
const runPatience = 1000;

function sleep(milliseconds: number): Promise<void> {
    return new Promise((wake) => setTimeout(wake, milliseconds));
}

export class Follower {
    private readonly status = new StatusBar({ run: () => { this.rerun(); }, stop: () => { this.stop(); } });
    private readonly glance = new GlancePanel();
    private readonly previewer: Engine;
    private readonly solver: Engine;
    private script: Script | undefined;
    private work = new AbortController();

    /** Counts the scripts opened, so that a late preview of the last one is not taken for a step of this one's slider. */
    private opened = 0;

    constructor(
        private readonly runtime: Promise<RuntimeFiles>,
        private readonly report: ReportPanel,
        private readonly showProblems: (script: Script, problems: Problem[]) => void,
    ) {
        this.previewer = new Engine(runtime, previewPatience);
        this.solver = new Engine(runtime, runPatience);
    }

    open(script: Script): void {
        this.opened++;
        this.glance.clear();
        this.report.clear();
        this.follow(script);
    }

    follow(script: Script, { isTyped = false } = {}): void {
        this.work.abort();
        this.work = new AbortController();
        this.script = script;
        this.glance.setState("updating");
        this.glance.compareWith(undefined);
        this.report.setStale("the script is being run.");
        this.status.set("running", "Running…");
        void this.previewAndRun(script, isTyped, this.work.signal);
    }

    showLoading(fraction: number): void {
        if (!this.work.signal.aborted) this.status.setProgress(`Loading the solver, ${(100 * fraction).toFixed()}%`, fraction);
    }

    rerun(): void {
        if (this.script) this.follow(this.script);
    }

    stop(): void {
        this.work.abort();
        this.glance.giveUp();
        this.status.set("stopped", "Stopped.");
        this.report.setStale("the run was stopped.");
    }

    private async previewAndRun(script: Script, isTyped: boolean, signal: AbortSignal): Promise<void> {
        if (isTyped) await sleep(pauseInTyping);
        const longEnough = Promise.allSettled([this.runtime]).then(() => sleep(longestWaitForPreview));
        await Promise.race([this.preview(script, signal), longEnough]);
        if (!signal.aborted) this.status.setProgress("", null);
        await sleep(pauseBeforeRun);
        await this.run(script, signal);
    }

    private async preview(script: Script, signal: AbortSignal): Promise<void> {
        const opened = this.opened;
        const reply = await this.previewer.ask<Preview>({ method: "Preview", script, signal });
        if (!reply || opened !== this.opened) return;
        const isAnswered = "value" in reply && !reply.value.hasErrors;

        // While a slider moves, each answer is overtaken before it arrives. It is shown, but stays marked as updating.
        if (isAnswered) this.glance.show(reply.value, reply.markup[0] ?? "");
        if (script === this.script) this.glance.setState(isAnswered ? "current" : "stale");
    }

    private async run(script: Script, signal: AbortSignal): Promise<void> {
        const reply = await this.solver.ask<Run>({
            method: "Run",
            script,
            signal,
            onProgress: ({ text, fraction }) => { this.status.setProgress(text, fraction); },
        });
        if (!reply || signal.aborted) return;
        if ("failure" in reply) {
            this.status.set("error", reply.failure);
            this.report.setStale("the script could not be run.");
            return;
        }
        this.showProblems(script, reply.value.problems);
        if (reply.value.hasErrors) {
            this.status.set("error", "The script has an error.");
            this.report.setStale("the script has an error.");
            return;
        }
        this.status.set("done", "Up to date.");
        this.glance.compareWith(reply.value.answers);
        this.report.show(script.name, reply.markup);
    }
}
