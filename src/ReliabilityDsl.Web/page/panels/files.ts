// Files that are dropped on the page or picked: a script is opened, and anything else is laid beside the open one.
import { byId, element } from "../dom";
import type { Files, Script } from "../engine/protocol";
import { scriptName } from "../scripts/packing";
import { notify } from "./notice";

/** Each worker holds a copy. */
const mostBytes = 20_000_000;
const mostScriptBytes = 2_000_000;

export interface FileOwner {
    script(): Script;
    setFiles(files: Files): void;
    open(script: Script): void;
}

// As the command line reads a script: UTF-16 by its mark, else UTF-8, else Windows-1252.
function decode(bytes: Uint8Array): string {
    const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
    try {
        return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
        return new TextDecoder("windows-1252").decode(bytes);
    }
}

export class FilePanel {
    private readonly list = byId("files", HTMLElement);
    private readonly veil = byId("drop", HTMLElement);

    constructor(private readonly owner: FileOwner) {
        const picker = byId("picker", HTMLInputElement);
        byId("open", HTMLButtonElement).addEventListener("click", () => { picker.click(); });
        picker.addEventListener("change", () => {
            void this.take([...(picker.files ?? [])]);
            picker.value = "";
        });
        this.veil.addEventListener("dragleave", () => { this.veil.hidden = true; });
        this.acceptDropsOn(document);
    }

    // Before the editor, which would paste the file's text into the script.
    acceptDropsOn(target: Document): void {
        for (const type of ["dragenter", "dragover", "drop"] as const) {
            target.addEventListener(type, (event) => {
                if (!event.dataTransfer?.types.includes("Files")) return;
                event.preventDefault();
                event.stopPropagation();
                this.veil.hidden = type === "drop";
                if (type === "drop") void this.take([...event.dataTransfer.files]);
            }, { capture: true });
        }
    }

    show(files: Files): void {
        this.list.hidden = files.size === 0;
        this.list.replaceChildren(...[...files.keys()].map((name) => {
            const onclick = () => { this.owner.setFiles(new Map([...files].filter(([other]) => other !== name))); };
            const remove = element("button", { type: "button", className: "close", ariaLabel: `Remove ${name}`, onclick }, "×");
            return element("li", {}, name, remove);
        }));
    }

    private async take(picked: File[]): Promise<void> {
        const added = new Map<string, Uint8Array<ArrayBuffer>>();
        const refusals = [];
        for (const file of picked) {
            const most = /\.rel$/i.test(file.name) ? mostScriptBytes : mostBytes;
            const content = file.size > most ? undefined : await file.arrayBuffer().catch(() => undefined);
            if (content) added.set(file.name, new Uint8Array(content));
            else if (file.size > most) refusals.push(`${file.name} is over ${String(most / 1e6)} MB, too large for the playground.`);
            else refusals.push(`${file.name} could not be read.`);
        }
        if (added.size > 0) this.place(added);
        if (refusals.length > 0) notify(refusals.join(" "), { isError: true });
    }

    // A script that another one loads is not the one to open.
    private place(added: Map<string, Uint8Array<ArrayBuffer>>): void {
        const open = this.owner.script();
        const scripts = [...added].filter(([name]) => /\.rel$/i.test(name)).map(([name, content]) => ({ name, text: decode(content) }));
        const main = scripts.find(({ name }) => ![open, ...scripts].some(({ text }) => text.includes(`"${name}"`)));
        if (main) added.delete(main.name);
        const files = new Map([...open.files, ...added]);
        if (main) {
            const stillNeeded = [...files].filter(([name]) => added.has(name) || main.text.includes(name));
            this.owner.open({ name: scriptName(main.name), text: main.text, files: new Map(stillNeeded) });
            return;
        }
        const unused = [...added.keys()].find((name) => !open.text.includes(name));
        notify(unused ? `Added ${unused}. Read a column of it with csv("${unused}", column = "…").` : "");
        this.owner.setFiles(files);
    }
}
