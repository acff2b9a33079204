// The report, in a frame that may run no script. It is dimmed and labelled whenever it is not that of the script on the screen.
import { byId, download } from "../dom";

/** In CSS pixels, with its margins. A wider pane magnifies it, for a projector. */
const reportWidth = 740;
const greatestZoom = 1.7;

const emptyPage = `<!DOCTYPE html><html lang="en"><meta http-equiv="Content-Security-Policy"
    content="default-src 'none'; style-src 'unsafe-inline'"><title>Report</title><style></style><body></body></html>`;

export class ReportPanel {
    private readonly pane = byId("report-pane", HTMLElement);
    private readonly frame = byId("report", HTMLIFrameElement);
    private readonly label = byId("stale", HTMLElement);
    private readonly working = byId("working", HTMLInputElement);
    private readonly saveButton = byId("save-report", HTMLButtonElement);
    private pages: { name: string; plain: string; withWorking: string } | undefined;

    /** The frame's document, which stays the same one so that it keeps its place. */
    readonly loaded: Promise<Document>;

    constructor() {
        this.loaded = new Promise((resolve) => {
            this.frame.addEventListener("load", () => {
                if (this.frame.contentDocument?.URL === "about:srcdoc") resolve(this.frame.contentDocument);
            });
        });
        this.frame.srcdoc = emptyPage;
        this.working.addEventListener("change", () => void this.draw({ seekWorking: this.working.checked }));
        this.saveButton.addEventListener("click", () => {
            if (this.pages) download(this.pages.name.replace(/\.rel$/, ".html"), this.html(), "text/html");
        });
        new ResizeObserver(() => { this.fit(); }).observe(this.pane);
    }

    show(name: string, [plain = "", withWorking = ""]: string[]): void {
        this.pages = { name, plain, withWorking };
        this.setStale(undefined);
        void this.draw();
    }

    clear(): void {
        this.pages = undefined;
        void this.draw();
    }

    /** @param reason Why there is no report of the present script; none if there is one. */
    setStale(reason: string | undefined): void {
        const isStale = reason !== undefined;
        this.pane.classList.toggle("stale", isStale);
        this.frame.title = isStale ? "Report, out of date" : "Report";
        this.saveButton.disabled = isStale;
        this.label.textContent = !isStale ? "" : this.pages ? `Out of date: ${reason}` : `No report yet: ${reason}`;
    }

    private html(): string {
        return (this.working.checked ? this.pages?.withWorking : this.pages?.plain) ?? "";
    }

    private async draw({ seekWorking = false } = {}): Promise<void> {
        const shown = await this.loaded;
        const written = new DOMParser().parseFromString(this.html(), "text/html");
        const headingsBefore = [...shown.querySelectorAll("h2")].map((heading) => heading.textContent);
        const place = shown.documentElement.scrollTop;
        shown.head.querySelector("style")?.replaceChildren(written.head.querySelector("style")?.textContent ?? "");
        shown.body.replaceChildren(...written.body.childNodes);
        this.fit();
        shown.documentElement.scrollTop = place;
        const firstNew = [...shown.querySelectorAll("h2")].find((heading) => !headingsBefore.includes(heading.textContent));
        if (seekWorking) firstNew?.scrollIntoView();
    }

    // On a phone the frame is as tall as the report, and the whole page scrolls.
    private fit(): void {
        const shown = this.frame.contentDocument;
        if (!shown?.body) return;
        shown.body.style.zoom = String(Math.max(1, Math.min(greatestZoom, this.pane.clientWidth / reportWidth)));
        shown.body.style.marginTop = "16px";
        this.frame.style.setProperty("--report-height", `${String(shown.documentElement.offsetHeight + 2)}px`);
    }
}
