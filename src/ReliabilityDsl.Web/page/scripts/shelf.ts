// Which script is open, and where it came from: the menu, the address, and the visitor's drafts.
import { examples } from "site:facts";
import { byId, element } from "../dom";
import type { Script } from "../engine/protocol";
import { notify } from "../panels/notice";
import { Drafts } from "./drafts";
import { linkPrefix, readLink } from "./link";
import { unpack } from "./packing";

const examplePrefix = "#example=";
const draftPrefix = "draft:";
const blank: Script = { name: "script.rel", text: "", files: new Map() };

export class Shelf {
    private readonly drafts = new Drafts();
    private readonly menu = byId("menu", HTMLSelectElement);
    private readonly deleteButton = byId("delete", HTMLButtonElement);

    /** The open script's entry in the menu: a fragment, a draft, "shared" or "new". */
    private current = "new";

    constructor(private readonly show: (script: Script) => void) {
        this.menu.addEventListener("change", () => { this.choose(this.menu.value); });
        this.deleteButton.addEventListener("click", () => { this.deleteDraft(); });
        addEventListener("hashchange", () => void this.followAddress());
    }

    /** Opens what the address names, else the visitor's own script, else the first example. */
    async followAddress(): Promise<void> {
        const fragment = location.hash;
        const shared = fragment.startsWith(linkPrefix) ? await readLink(fragment) : undefined;
        if (fragment !== location.hash) return;
        if (typeof shared === "object") {
            this.open("shared", shared, fragment);
            if (this.drafts.usual()) notify("This is a shared script. Your own are kept, in the menu.");
        } else if (!this.choose(fragment)) {
            this.openUsual();
            if (fragment) notify(shared ?? "This link names no script or example; it may be damaged.", { isError: true });
        }
    }

    /** Opens a script from a file, as a new draft. */
    adopt(script: Script): void {
        this.open("new", script);
        this.keep(script);
    }

    /** Stores the open script after a change. */
    keep(script: Script): void {
        const id = this.draftId() ?? `${String(Date.now())}-${Math.random().toString(36).slice(2)}`;
        const lost = this.drafts.save(id, script);
        if (lost === "script") notify("This browser cannot store the script. Save it before you leave the page.", { isError: true });
        if (lost === "files") notify("The files are too large to store. Add them again after a reload.");
        if (lost !== "script" && !this.draftId()) this.mark(draftPrefix + id);
    }

    private draftId(entry = this.current): string | undefined {
        return entry.startsWith(draftPrefix) ? entry.slice(draftPrefix.length) : undefined;
    }

    private choose(entry: string): boolean {
        const example = examples.find(({ id }) => examplePrefix + encodeURI(id) === entry);
        const id = this.draftId(entry);
        const script = example ? unpack(example) : id ? this.drafts.open(id) : entry === "new" ? blank : undefined;
        if (script) this.open(entry, script, example && entry);
        return script !== undefined;
    }

    private openUsual(): void {
        const id = this.drafts.usual();
        if (id && this.choose(draftPrefix + id)) return;
        const [first] = examples;
        if (first) this.open(examplePrefix + encodeURI(first.id), unpack(first));
    }

    private open(entry: string, script: Script, fragment?: string): void {
        notify("");
        this.mark(entry, fragment);
        this.show(script);
    }

    private deleteDraft(): void {
        const id = this.draftId();
        if (!id || !confirm("Delete this script from the browser?")) return;
        this.drafts.delete(id);
        this.openUsual();
        this.menu.focus();
    }

    // The address names only what is unchanged, so that a reload brings back just what was on the screen.
    private mark(entry: string, fragment = ""): void {
        this.current = entry;
        history.replaceState(null, "", location.pathname + location.search + fragment);
        this.deleteButton.hidden = !this.draftId();
        this.fillMenu();
    }

    private fillMenu(): void {
        const option = (value: string, label: string) => element("option", { value }, label);
        const when = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });
        const groups = [...new Set(examples.map((example) => example.group))].map((label) =>
            element("optgroup", { label }, ...examples
                .filter((example) => example.group === label)
                .map((example) => option(examplePrefix + encodeURI(example.id), example.title))));
        const own = this.drafts.list().map((draft) => option(draftPrefix + draft.id, `Your ${draft.name}, ${when.format(draft.changed)}`));
        this.menu.replaceChildren(
            ...(this.current === "shared" ? [option("shared", "A shared script")] : []),
            ...groups,
            element("optgroup", { label: "Your scripts" }, ...own, option("new", "New script")),
        );
        this.menu.value = this.current;
    }
}
