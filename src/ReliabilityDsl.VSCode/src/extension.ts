import { commands, Disposable, ExtensionContext, TextDocument, Uri, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { Runner } from "./runner";
import { program, reportNoStart } from "./settings";

let client: LanguageClient | undefined;

// Restarts wait for each other, so that there is never a second server.
let restarting = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
    const runner = new Runner();
    context.subscriptions.push(
        runner,
        scriptCommand("reldsl.run", (document) => runner.run(document)),
        scriptCommand("reldsl.showReport", (document) => runner.showReport(document)),
        scriptCommand("reldsl.showAnswers", (document) => commands.executeCommand("reldsl.solve", document.uri.toString())),
        commands.registerCommand("reldsl.restart", restart),
        workspace.onDidGrantWorkspaceTrust(restart),
        workspace.onDidChangeConfiguration((change) => (change.affectsConfiguration("reldsl.path") ? restart() : undefined)),
    );
    return restart();
}

export async function deactivate(): Promise<void> {
    const stopping = client;
    client = undefined;

    // One that never started cannot be stopped.
    await stopping?.dispose().catch(() => undefined);
}

function restart(): Promise<void> {
    return (restarting = restarting.then(deactivate).then(startServer).catch(reportNoStart));
}

// Not in an untrusted workspace, where Windows would take a reldsl.exe from the folder before the one on the PATH.
async function startServer(): Promise<void> {
    if (!workspace.isTrusted) {
        return;
    }

    const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "reldsl" }));
    client = new LanguageClient("reldsl", "reldsl language server", { command: program(), args: ["lsp"] }, { documentSelector });
    await client.start();
}

// A button passes the URI of its editor; the command palette and a key pass none.
function scriptCommand(name: string, act: (document: TextDocument) => Thenable<unknown>): Disposable {
    return commands.registerCommand(name, async (uri?: Uri) => {
        const document = uri instanceof Uri ? await workspace.openTextDocument(uri) : window.activeTextEditor?.document;
        if (!workspace.isTrusted) {
            void window.showWarningMessage("Scripts run only in a trusted workspace.");
        } else if (document?.languageId === "reldsl") {
            await act(document);
        }
    });
}
