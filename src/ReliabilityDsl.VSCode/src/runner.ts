import { mkdtemp, readFile, rm } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Disposable, ProgressLocation, TextDocument, ViewColumn, WebviewPanel, window, workspace } from "vscode";
import { program, reportNoStart, runArguments } from "./settings";
import { runTool, Script } from "./tool";

/** Runs scripts, one at a time, and shows what they print and their reports. */
export class Runner implements Disposable {
    private readonly output = window.createOutputChannel("reldsl");
    private running?: AbortController;
    private panel?: WebviewPanel;

    async run(document: TextDocument): Promise<void> {
        this.output.show(true);
        await this.start(document, []);
    }

    async showReport(document: TextDocument): Promise<void> {
        const folder = await mkdtemp(join(tmpdir(), "reldsl-"));
        try {
            const file = join(folder, "report.html");
            await this.start(document, ["--report", file]);
            const html = await readFile(file, "utf8").catch(() => undefined);
            if (html === undefined) {
                // The last report is no longer that of the script.
                this.panel?.dispose();
                this.output.show(true);
            } else {
                this.display(`Report: ${basename(document.fileName)}`, html);
            }
        } finally {
            await rm(folder, { recursive: true, force: true });
        }
    }

    dispose(): void {
        this.running?.abort();
        this.panel?.dispose();
        this.output.dispose();
    }

    private async start(document: TextDocument, options: string[]): Promise<void> {
        this.running?.abort();
        const running = (this.running = new AbortController());
        this.output.clear();
        if (!(await saveScripts())) {
            this.output.appendLine("Not run: a script could not be saved.");
            return;
        }

        const print = (text: string): void => {
            if (this.running === running) {
                this.output.append(text);
            }
        };
        const title = `Running ${basename(document.fileName)}`;
        await window.withProgress({ location: ProgressLocation.Notification, title, cancellable: true }, (_, cancellation) => {
            cancellation.onCancellationRequested(() => {
                running.abort();
            });
            const all = [...runArguments(document.uri), ...options];
            return runTool({ program: program(), script: scriptOf(document), options: all, print, stop: running.signal })
                .catch(reportNoStart);
        });
    }

    // The report needs neither scripts nor files, so it is allowed none.
    private display(title: string, html: string): void {
        if (this.panel === undefined) {
            const place = { viewColumn: ViewColumn.Beside, preserveFocus: true };
            this.panel = window.createWebviewPanel("reldsl.report", title, place, { enableScripts: false, localResourceRoots: [] });
            this.panel.onDidDispose(() => (this.panel = undefined));
        }

        this.panel.title = title;
        this.panel.webview.html = html;
        this.panel.reveal(undefined, true);
    }
}

// All of them, since the one that is run may load the others.
async function saveScripts(): Promise<boolean> {
    const changed = workspace.textDocuments.filter((each) => each.languageId === "reldsl" && each.isDirty && !each.isUntitled);
    const saved = await Promise.all(changed.map((each) => each.save()));
    return saved.every(Boolean);
}

function scriptOf(document: TextDocument): Script {
    return document.uri.scheme === "file"
        ? { path: document.uri.fsPath }
        : { text: document.getText(), folder: workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir() };
}
