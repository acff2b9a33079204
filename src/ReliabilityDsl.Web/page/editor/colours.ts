// Colours by the TextMate grammar of the VS Code extension, so that the language is described in one place.
// This reads the part of that format which the grammar uses: match with captures, begin and end, and include.
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import configuration from "../../../ReliabilityDsl.VSCode/language-configuration.json";
import grammar from "../../../ReliabilityDsl.VSCode/syntaxes/reldsl.tmLanguage.json";

interface Rule {
    name?: string;
    match?: string;
    captures?: Partial<Record<string, { name: string }>>;
    begin?: string;
    end?: string;
    patterns?: Rule[];
    include?: string;
}

interface Piece {
    end: number;
    scope: string | undefined;
}

/** The rules that have begun and not ended, and what is left to hand out of the last match. */
interface State {
    open: Rule[];
    pieces: Piece[];
}

/** By the start of a scope's name; the first that fits is taken. */
const styles = [
    ["comment", "comment"],
    ["string", "string"],
    ["constant.character", "string"],
    ["keyword.operator", "operator"],
    ["keyword", "keyword"],
    ["constant", "number"],
    ["storage.type.unit", "unit"],
    ["support.class", "className"],
    ["support.function", "macroName"],
    ["variable.parameter", "attributeName"],
    ["variable.other.constant", "labelName"],
    ["entity.name.function.reldsl", "labelName"],
] as const;

const repository: Partial<Record<string, Rule>> = grammar.repository;
const expressions = new Map<string, RegExp>();

function matchAt(pattern: string | undefined, stream: StringStream): RegExpExecArray | null {
    if (pattern === undefined) return null;
    const expression = expressions.get(pattern) ?? new RegExp(pattern, "duy");
    expressions.set(pattern, expression);
    expression.lastIndex = stream.pos;
    return expression.exec(stream.string);
}

function piecesOf(match: RegExpExecArray, rule: Rule): Piece[] {
    const captured = (match.indices ?? []).flatMap((range: [number, number] | undefined, group) => {
        const scope = rule.captures?.[String(group)]?.name;
        return range && scope ? [{ end: range[0], scope: rule.name }, { end: range[1], scope }] : [];
    });
    return [...captured, { end: match.index + match[0].length, scope: rule.name }];
}

function nextPieces(stream: StringStream, state: State): Piece[] {
    const inside = state.open.at(-1);
    const ending = matchAt(inside?.end, stream);
    if (inside && ending) {
        state.open.pop();
        return piecesOf(ending, inside);
    }
    const rules: Rule[] = inside ? (inside.patterns ?? []) : grammar.patterns;
    for (const entry of rules) {
        const rule = repository[entry.include?.slice(1) ?? ""] ?? entry;
        const match = matchAt(rule.match ?? rule.begin, stream);
        if (!match?.[0]) continue;
        if (rule.begin) state.open.push(rule);
        return piecesOf(match, rule);
    }
    return [{ end: stream.pos + 1, scope: inside?.name }];
}

function token(stream: StringStream, state: State): string | null {
    if (state.pieces.length === 0) state.pieces = nextPieces(stream, state);
    const [piece, ...rest] = state.pieces.filter(({ end }) => end > stream.pos);
    stream.pos = piece?.end ?? stream.pos + 1;
    state.pieces = rest.filter(({ end }) => end > stream.pos);

    // A string ends with its line.
    if (stream.eol() && matchAt(state.open.at(-1)?.end, stream)) state.open.pop();
    return styles.find(([start]) => piece?.scope?.startsWith(start))?.[1] ?? null;
}

export const colours = [
    StreamLanguage.define<State>({
        startState: () => ({ open: [], pieces: [] }),
        token,
        languageData: {
            commentTokens: { line: configuration.comments.lineComment },
            closeBrackets: { brackets: configuration.autoClosingPairs.map((pair) => pair.open) },
        },
    }),

    // Each has a contrast of at least 4.5 to 1 on white.
    syntaxHighlighting(HighlightStyle.define([
        { tag: tags.comment, color: "#626c76", fontStyle: "italic" },
        { tag: tags.string, color: "#a3390b" },
        { tag: tags.keyword, color: "#7b2d9b" },
        { tag: tags.number, color: "#005a8c" },
        { tag: tags.unit, color: "#00705a" },
        { tag: tags.className, color: "#9a4a00" },
        { tag: tags.macroName, color: "#0060a8", fontWeight: "bold" },
        { tag: tags.attributeName, color: "#505a64" },
        { tag: tags.labelName, fontWeight: "bold" },
    ])),
];
