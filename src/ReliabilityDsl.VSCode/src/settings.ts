import { Uri, window, workspace } from "vscode";

export function program(): string {
    return workspace.getConfiguration("reldsl").get("path", "").trim() || "reldsl";
}

export function runArguments(script: Uri): string[] {
    return workspace.getConfiguration("reldsl", script).get("runArguments", []);
}

export function reportNoStart(reason: unknown): void {
    const detail = reason instanceof Error ? reason.message : String(reason);
    void window.showErrorMessage(`${program()} could not be started (${detail}). Install it, or give its path as the setting reldsl.path.`);
}
