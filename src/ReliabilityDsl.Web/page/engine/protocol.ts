// What passes between the page and its workers. The replies are written by Runs.cs and Services.cs.

/** The files beside a script, by their paths from it. */
export type Files = ReadonlyMap<string, Uint8Array<ArrayBuffer>>;

/** A script with all that it reads. It is never changed: an edit makes another. */
export interface Script {
    readonly name: string;
    readonly text: string;
    readonly files: Files;
}

export type Method = "Preview" | "Run" | "Check" | "Complete" | "Hover" | "Signature";

/** By name: the content of each assembly, and the address in the page's memory of each JavaScript module. */
export type RuntimeFiles = ReadonlyMap<string, Blob | string>;

export interface Boot {
    kind: "boot";
    runtime: RuntimeFiles;
}

export interface Call {
    kind: "call";
    method: Method;
    name: string;
    text: string;
    offset: number;
    /** Left out when the worker has them already. */
    files?: Files;
    /** An address in the page's memory that can be read for as long as the reply is wanted. */
    lease: string;
}

export interface Progress {
    kind: "progress";
    text: string;
    fraction: number | null;
}

export type FromWorker = { kind: "ready" } | Progress | { kind: "reply"; parts: string[] } | { kind: "failed"; reason: string };

export interface Stretch {
    from: number;
    to: number;
}

export interface Problem extends Stretch {
    severity: "error" | "warning";
    message: string;
    fixes?: (Stretch & { title: string; insert: string })[];
}

/** The stretch is its definition, after the equals sign. */
export interface Constant extends Stretch {
    name: string;
    unit: string;
    value: string;
}

export interface Check {
    problems: Problem[];
    constants: Constant[];
}

export interface Completions extends Stretch {
    items: { label: string; text: string; detail: string | null; summary: string | null }[];
}

export interface Hover extends Stretch {
    code: string;
    paragraphs: string[];
}

/** Each way to call a function: its text before the argument that is being typed, that argument, and the rest. */
export type Signature = [string, string?, string?][];

export interface Answer {
    subject: string | null;
    method: string;
    title: string;
    beta: string;
    pf: string;
    standing: string;
    warnings: string[];
}

/** Followed by the figure's SVG. */
export interface Preview {
    hasErrors: boolean;
    answers: Answer[];
    caption: string | null;
}

/** Followed, if the run came to its end, by the report without the working and with it. */
export interface Run {
    hasErrors: boolean;
    problems: Problem[];
    answers: Answer[];
}
