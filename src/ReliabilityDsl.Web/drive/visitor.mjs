// Someone at the playground, in Chromium.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** Only a hang should fail, however busy the machine. */
const patience = 120_000;

/** The browser that CHROMIUM names, else the one on the PATH. */
export function launch() {
    const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium")).find(existsSync);
    return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath, args: ["--disable-gpu", "--disable-quic"] });
}

export class Visitor {
    /** With empty storage. */
    static async arrive(browser, options = {}) {
        const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
        context.setDefaultTimeout(patience);
        return new Visitor(await context.newPage());
    }

    constructor(page) {
        this.page = page;
        this.editor = page.getByRole("textbox", { name: "Script", exact: true });
        this.report = page.frameLocator("#report").locator("body");
        this.crashes = [];
        page.on("pageerror", (error) => this.crashes.push(error.message));
    }

    async script() {
        await this.page.locator(".cm-line").first().waitFor();
        return (await this.page.locator(".cm-line").allTextContents()).join("\n");
    }

    async write(text) {
        await this.editor.focus();
        await this.page.keyboard.press("Control+A");
        await this.page.keyboard.insertText(text);
    }

    press(name) {
        return this.page.getByRole("button", { name, exact: true }).click();
    }

    /** Waits for an element with this text. */
    sees(selector, hasText) {
        return this.page.locator(selector, { hasText }).first().waitFor();
    }

    /** FORM's β for the script as it now stands. */
    async beta() {
        return Number((await this.page.locator('#glance[data-state="current"] .beta').first().textContent()).replace("β = ", ""));
    }

    /** Waits for the run to end, and gives what the page says of it. */
    outcome() {
        return this.page.locator('#run-bar[data-activity]:not([data-activity="running"]) #status').textContent();
    }

    async saved(button) {
        const [file] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
        return { name: file.suggestedFilename(), text: Buffer.concat(await (await file.createReadStream()).toArray()).toString() };
    }

    async drop(name, text) {
        const dataTransfer = await this.page.evaluateHandle(([name, text]) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], name));
            return transfer;
        }, [name, text]);
        await this.editor.dispatchEvent("drop", { dataTransfer });
    }

    /** Sets a slider, and gives the milliseconds until β and the figure have followed, by the page's own clock. */
    slide(name, value) {
        return this.page.getByRole("slider", { name, exact: true }).evaluate(async (slider, value) => {
            const start = performance.now();
            slider.value = value;
            slider.dispatchEvent(new Event("input"));
            while (document.querySelector("#glance").dataset.state === "updating") await new Promise((wake) => setTimeout(wake, 4));
            await document.querySelector("#figure").decode();
            return Math.round(performance.now() - start);
        }, value);
    }
}
