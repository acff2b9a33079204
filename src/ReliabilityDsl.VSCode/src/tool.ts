import { spawn } from "node:child_process";
import { dirname } from "node:path";

/** A saved file by its full path, or a text that is no file. */
export type Script = { path: string } | { text: string; folder: string };

export interface Run {
    program: string;
    script: Script;
    options: readonly string[];
    print: (text: string) => void;
    /** Ends the run as Ctrl-C does, so that it gives its estimate so far and stops the programs that it started. */
    stop: AbortSignal;
}

/** Runs a script, with no shell. Gives the exit code, which is null if a signal ended it. */
export function runTool({ program, script, options, print, stop }: Run): Promise<number | null> {
    const isFile = "path" in script;
    const child = spawn(program, ["run", isFile ? script.path : "-", ...options], {
        cwd: isFile ? dirname(script.path) : script.folder,
        windowsHide: true,
    });
    stop.addEventListener("abort", () => child.kill("SIGINT"));
    child.stdout.setEncoding("utf8").on("data", print);
    child.stderr.setEncoding("utf8").on("data", print);

    // A call that is refused ends before its input is read, and says why itself.
    child.stdin.on("error", () => undefined).end(isFile ? "" : script.text);
    return new Promise((resolve, reject) => {
        child.on("error", reject).on("close", resolve);
    });
}
