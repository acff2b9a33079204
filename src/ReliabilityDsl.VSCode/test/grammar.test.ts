import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const file = join(__dirname, "..", "syntaxes", "reldsl.tmLanguage.json");
const oniguruma = loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const loading = new Registry({
    onigLib: oniguruma.then(() => ({ createOnigScanner, createOnigString })),
    loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(file, "utf8"), file)),
}).loadGrammar("source.reldsl");

/** Each token with its innermost scope, as VS Code cuts them. */
async function tokenize(script: string): Promise<[string, string][]> {
    const grammar = await loading;
    assert.ok(grammar);
    let state = INITIAL;
    return script.split(/\r?\n/).flatMap((line) => {
        const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
        state = ruleStack;
        return tokens.map((token): [string, string] => [line.slice(token.startIndex, token.endIndex).trim(), token.scopes.at(-1) ?? ""]);
    });
}

const cases: [script: string, token: string, scope: string][] = [
    ["let σ_y ~ Weibull(mean = 38<ksi>, cov = 15%)", "σ_y", "variable.other.constant"],
    ["let σ_y ~ Weibull(mean = 38<ksi>, cov = 15%)", "Weibull", "support.class"],
    ["let σ_y ~ Weibull(mean = 38<ksi>, cov = 15%)", "mean", "variable.parameter"],
    ["let σ_y ~ Weibull(mean = 38<ksi>, cov = 15%)", "<ksi>", "storage.type.unit"],
    ["let σ_y ~ Weibull(mean = 38<ksi>, cov = 15%)", "15%", "constant.numeric"],
    ["let area d = pi * d^2 / 4", "area", "entity.name.function"],
    ["check 3<x && y>2", "x", "variable.other"],
    ["let xs = [for i in 1..10 -> i]", "..", "keyword.operator"],
    ["g |> form", "form", "support.function"],
    ["print formal", "formal", "variable.other"],
    ["print r.beta", "beta", "variable.other.property"],
    ["#load \"a.rel\"", "#load", "keyword.other.statement"],
    ["(* a (* 🏗 *)\nform\n*) g", "form", "comment.block"],
    ["(* a (* 🏗 *)\nform\n*) g", "g", "variable.other"],
    ["fold (*) 1 xs", "xs", "variable.other"],
    ["print \"unclosed\nform g", "form", "support.function"],
    ["print \"a // b\"", "a // b", "string.quoted.double"],
];

for (const [script, token, scope] of cases) {
    test(`${token} in ${JSON.stringify(script)} is ${scope}`, async () => {
        assert.equal(new Map(await tokenize(script)).get(token), `${scope}.reldsl`);
    });
}

test("every word of every example has a scope", async () => {
    const folder = join(__dirname, "..", "..", "..", "examples");
    const examples = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".rel"));
    assert.ok(examples.length > 0);
    for (const name of examples) {
        const tokens = await tokenize(readFileSync(join(folder, name), "utf8"));
        assert.deepEqual(tokens.filter(([text, scope]) => scope === "source.reldsl" && /[\p{L}\d]/u.test(text)), [], name);
    }
});
