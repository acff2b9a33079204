// The editor, with the script's problems underlined in it and listed beneath it. Tab is left alone, so that it moves the focus on.
import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, type ChangeDesc, EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { byId, element, sentences } from "../dom";
import type { Problem, Stretch } from "../engine/protocol";
import { colours } from "./colours";
import { type Ask, help } from "./help";

export interface Edit {
    text: string;
    changes: ChangeDesc;
    /** False for what a slider or a field wrote. */
    isTyped: boolean;
}

const fromControl = Annotation.define<boolean>();

function diagnosticOf({ from, to, severity, message, fixes = [] }: Problem): Diagnostic {
    return {
        from,
        to,
        severity,
        message,
        renderMessage: () => element("span", {}, ...sentences(message)),
        actions: fixes.map((fix) => ({
            name: fix.title.replaceAll("`", ""),

            // The problem may have been moved by an edit above it.
            apply(view, now) {
                view.dispatch({ changes: { from: fix.from + now - from, to: fix.to + now - from, insert: fix.insert } });
            },
        })),
    };
}

export class Editor {
    private readonly view = new EditorView({ parent: byId("editor", HTMLElement) });
    private readonly problemList = byId("problems", HTMLElement);
    private readonly extensions: Extension;
    private listed = "";

    constructor(ask: Ask, onEdit: (edit: Edit) => void) {
        this.extensions = [
            // First, so that what the others then ask is about the new text.
            EditorView.updateListener.of(({ docChanged, state, changes, transactions }) => {
                const isTyped = !transactions.some((change) => change.annotation(fromControl));
                if (docChanged) onEdit({ text: state.doc.toString(), changes, isTyped });
            }),
            lineNumbers(),
            highlightActiveLine(),
            highlightSpecialChars(),
            history(),
            bracketMatching(),
            closeBrackets(),
            colours,
            help(ask),
            placeholder("let R ~ Normal(12, 1)\nlet S ~ Normal(5, 2)\nform(R - S)"),

            // Ctrl+Enter is the page's, and runs the script.
            keymap.of([...closeBracketsKeymap, ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
            EditorView.lineWrapping,

            // Room for the list of problems, which would otherwise open over the line that is being typed.
            EditorView.scrollMargins.of((view) => ({ bottom: 3 * view.defaultLineHeight })),
            EditorView.contentAttributes.of({ "aria-label": "Script" }),
        ];
    }

    get text(): string {
        return this.view.state.doc.toString();
    }

    /** With a new history, so that undoing never brings one script's text into another. */
    open(text: string): void {
        this.view.setState(EditorState.create({ doc: text.replace(/^\uFEFF+/, ""), extensions: this.extensions }));
        this.view.scrollDOM.scrollTop = 0;
        this.showProblems([]);
    }

    replace({ from, to }: Stretch, insert: string): void {
        this.view.dispatch({ changes: { from, to, insert }, annotations: fromControl.of(true) });
    }

    showProblems(problems: Problem[]): void {
        const { state } = this.view;
        const within = problems.filter((problem) => problem.to <= state.doc.length);
        this.view.dispatch(setDiagnostics(state, within.map(diagnosticOf)));

        // A screen reader reads the list out whenever it is rebuilt.
        if (this.listed === JSON.stringify(within)) return;
        this.listed = JSON.stringify(within);
        this.problemList.replaceChildren(...within.map((problem) => {
            const place = `${problem.severity === "error" ? "Error" : "Warning"}, line ${String(state.doc.lineAt(problem.from).number)}: `;
            const button = element("button", { type: "button", className: problem.severity, onclick: () => { this.goTo(problem.from); } });
            button.append(element("strong", {}, place), ...sentences(problem.message));
            return element("li", {}, button);
        }));
    }

    private goTo(offset: number): void {
        this.view.dispatch({ selection: { anchor: Math.min(offset, this.view.state.doc.length) }, scrollIntoView: true });
        this.view.focus();
    }
}
