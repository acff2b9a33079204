// FORM's β and design point, which follow the sliders, and beneath each what the script's own analyses then found.
import { byId, element, sentences } from "../dom";
import type { Answer, Preview } from "../engine/protocol";

export class GlancePanel {
    private readonly panel = byId("glance", HTMLElement);
    private readonly list = byId("answers", HTMLElement);
    private readonly figure = byId("figure", HTMLImageElement);
    private previews: Answer[] = [];
    private findings: Answer[] | undefined;

    show({ answers, caption }: Preview, svg: string): void {
        this.previews = answers;
        this.figure.hidden = !svg;
        this.figure.alt = this.figure.title = caption ?? "";

        // As an image, an SVG can neither run a script nor fetch anything.
        if (svg) this.figure.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
        this.draw();
    }

    clear(): void {
        this.show({ hasErrors: false, answers: [], caption: null }, "");
    }

    /** The best answers of the whole run; none until it has ended. */
    compareWith(findings: Answer[] | undefined): void {
        this.findings = findings;
        this.draw();
    }

    setState(state: "current" | "updating" | "stale"): void {
        this.panel.dataset.state = state;
        this.panel.ariaBusy = String(state === "updating");
    }

    /** No answer is on its way any more. */
    giveUp(): void {
        if (this.panel.dataset.state === "updating") this.setState("stale");
    }

    private draw(): void {
        this.list.replaceChildren(...this.previews.map((answer) => element("div", { className: "answer" },
            element("p", { className: "kind" }, `${answer.title}: ${answer.standing}`),
            element("p", { className: "figures" },
                element("strong", { className: "beta" }, `β = ${answer.beta}`), " ", element("span", {}, `pf = ${answer.pf}`)),
            element("p", { className: "finding" }, this.findingFor(answer)),
            ...answer.warnings.slice(0, 1).map((warning) => element("p", { className: "doubt" }, ...sentences(warning))))));
    }

    private findingFor(preview: Answer): string {
        const found = this.findings?.find((finding) => finding.subject === preview.subject);
        if (!found || (found.beta === preview.beta && found.pf === preview.pf && found.standing === preview.standing))
            return this.findings ? "Not checked by sampling." : "Not yet checked.";
        return `${found.method}: β = ${found.beta}, pf = ${found.pf} (${found.standing})`;
    }
}
