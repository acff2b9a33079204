// The one line under the toolbar where the page speaks of links, files and storage.
import { byId, element } from "../dom";

const bar = byId("notice", HTMLElement);

/** An empty message clears the line. A link is shown in a field, selected, for a browser that will not let the page copy it. */
export function notify(message: string, { isError = false, link = "" } = {}): void {
    bar.classList.toggle("error", isError);
    bar.replaceChildren();
    if (!message) return;
    const close = element("button", { type: "button", className: "close", ariaLabel: "Dismiss", onclick: () => { notify(""); } }, "×");
    const field = element("input", { id: "link", value: link, readOnly: true, ariaLabel: "Link to this script" });
    bar.append(element("span", {}, message), ...(link ? [field] : []), close);
    if (link) field.select();
}
