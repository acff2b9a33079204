// What the page is doing, with the one button that stops it or runs it again.
import { byId } from "../dom";

export type Activity = "running" | "done" | "stopped" | "error";

export class StatusBar {
    private readonly bar = byId("run-bar", HTMLElement);
    private readonly message = byId("status", HTMLElement);
    private readonly detail = byId("detail", HTMLElement);
    private readonly meter = byId("progress", HTMLProgressElement);
    private readonly button = byId("run", HTMLButtonElement);

    constructor(actions: { run: () => void; stop: () => void }) {
        this.button.addEventListener("click", () => { (this.bar.dataset.activity === "running" ? actions.stop : actions.run)(); });
    }

    set(activity: Activity, message: string): void {
        this.bar.dataset.activity = activity;
        this.button.textContent = activity === "running" ? "Stop" : "Run";
        this.meter.hidden = activity !== "running";
        if (this.message.textContent !== message) this.message.textContent = message;
        this.setProgress("", null);
    }

    /** Apart from the message, so that a screen reader does not read it out ten times a second. */
    setProgress(detail: string, fraction: number | null): void {
        this.detail.textContent = detail;
        if (fraction === null) this.meter.removeAttribute("value");
        else this.meter.value = fraction;
    }
}
