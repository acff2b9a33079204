// Completion, help on hover and the parameters of a call, from the library's language services.
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { activateHover, closeHoverTooltips, EditorView, hoverTooltip, keymap, showTooltip, type Tooltip } from "@codemirror/view";
import { element, sentences } from "../dom";
import type { Completions, Hover, Method, Signature } from "../engine/protocol";

/** Asks about a place in the editor's present text. Null if there is no answer, or the text has changed since. */
export type Ask = <T>(method: Method, offset: number) => Promise<T | null>;

function helpBox(code: string, paragraphs: string[]): HTMLElement {
    const lines = paragraphs.map((paragraph) => element("p", {}, ...sentences(paragraph)));
    return element("div", { className: "help" }, ...(code ? [element("pre", {}, code)] : []), ...lines);
}

function completion(ask: Ask): Extension {
    async function source(context: CompletionContext): Promise<CompletionResult | null> {
        context.addEventListener("abort", () => undefined, { onDocChange: true });
        if (!context.explicit && !context.matchBefore(/[\p{L}_][\p{L}\d_]*\.?|[\])]\.|\d</u)) return null;
        const found = await ask<Completions>("Complete", context.pos);
        return found && {
            from: found.from,
            to: found.to,
            validFor: /^[\p{L}\d_']*$/u,
            options: found.items.map(({ label, text, detail, summary }) => ({
                label,
                apply: text,
                detail: detail ?? undefined,
                info: summary ? () => helpBox("", [summary]) : undefined,
            })),
        };
    }
    return autocompletion({ override: [source], icons: false });
}

function hover(ask: Ask): Extension {
    const tooltip = hoverTooltip(async (view, offset) => {
        const found = await ask<Hover>("Hover", offset);
        if (!found) return null;

        // For a screen reader, and only afterwards: any update drops a tooltip that is still on its way.
        const effects = EditorView.announce.of([found.code, ...found.paragraphs].join(" "));
        if (view.hasFocus && offset === view.state.selection.main.head) setTimeout(() => { view.dispatch({ effects }); });
        return { pos: found.from, end: found.to, create: () => ({ dom: helpBox(found.code, found.paragraphs) }) };
    }, { hideOnChange: true });

    function explain(view: EditorView): boolean {
        activateHover(view, view.state.selection.main.head, 1, { until: (change) => change.docChanged || !!change.selection });
        return true;
    }
    function close(view: EditorView): boolean {
        view.dispatch({ effects: [closeHoverTooltips, showSignature.of(null)] });
        return false;
    }
    return [tooltip, keymap.of([{ key: "F1", run: explain }, { key: "Escape", run: close }])];
}

const showSignature = StateEffect.define<Tooltip | null>();

// It stays while its call is being typed, and goes when the cursor is moved.
const signatureTooltip = StateField.define<Tooltip | null>({
    create: () => null,
    update(shown, change) {
        const fresh = change.effects.find((effect) => effect.is(showSignature));
        if (fresh) return fresh.value;
        if (!change.docChanged) return change.selection ? null : shown;
        return shown && change.isUserEvent("input") ? { ...shown, pos: change.changes.mapPos(shown.pos) } : null;
    },
    provide: (field) => showTooltip.from(field),
});

function signature(ask: Ask): Extension {
    async function refresh(view: EditorView): Promise<void> {
        const { doc, selection } = view.state;
        const forms = await ask<Signature>("Signature", selection.main.head);
        if (doc !== view.state.doc || !selection.eq(view.state.selection)) return;
        const lines = forms?.map(([before, active = "", after = ""]) => element("pre", {}, before, element("b", {}, active), after));
        const create = () => ({ dom: element("div", { className: "help" }, ...(lines ?? [])) });
        view.dispatch({ effects: showSignature.of(forms && { pos: selection.main.head, above: true, create }) });
    }
    const listener = EditorView.updateListener.of(({ state, transactions, view, focusChanged }) => {
        const isShown = state.field(signatureTooltip) !== null;
        const head = state.selection.main.head;
        const opensArgument = /[(,] ?$/.test(state.sliceDoc(Math.max(0, head - 2), head));
        if (focusChanged && isShown) view.dispatch({ effects: showSignature.of(null) });
        else if (transactions.some((change) => change.isUserEvent("input")) && (isShown || opensArgument)) void refresh(view);
    });
    return [signatureTooltip, listener];
}

export function help(ask: Ask): Extension {
    return [completion(ask), hover(ask), signature(ask)];
}
