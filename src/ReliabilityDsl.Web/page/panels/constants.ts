// A slider and a field for each constant that is a number, and a field for each that is a formula. They rewrite the script itself,
// so that what is saved, shared and reported is always what was computed.
import type { ChangeDesc } from "@codemirror/state";
import { byId, element } from "../dom";
import type { Editor } from "../editor/editor";
import type { Constant, Stretch } from "../engine/protocol";
import { type Literal, readLiteral, scaleFor, writeNumber } from "./literal";

/** A longer formula is better changed in the editor. */
const longestFormula = 80;

let rowsMade = 0;

class Row {
    readonly node: HTMLElement;
    private readonly slider = element("input", { type: "range" });
    private readonly field = element("input", { id: `constant-${String(++rowsMade)}`, className: "field", step: "any", required: true });
    private readonly unit = element("span", { className: "unit" });
    private place: Stretch = { from: 0, to: 0 };
    private literal: Literal | undefined;
    private written: string | undefined;

    constructor(name: string, private readonly editor: Editor) {
        const label = element("label", { htmlFor: this.field.id, title: name }, name);
        this.node = element("div", { className: "constant" }, label, this.slider, this.field, this.unit);
        this.slider.ariaLabel = name;
        this.slider.addEventListener("input", () => {
            this.field.value = writeNumber(this.slider.valueAsNumber);
            this.write(this.field.value);
        });
        this.field.addEventListener("input", () => {
            if (this.literal && Number.isFinite(this.field.valueAsNumber)) this.write(writeNumber(this.field.valueAsNumber));
        });
        this.field.addEventListener("change", () => {
            if (this.literal) this.fitSlider(this.literal);
            else if (this.field.value.trim()) this.write(this.field.value);
        });
        this.field.addEventListener("blur", () => { this.fillField(); });
    }

    get isFormula(): boolean {
        return !this.literal;
    }

    show(constant: Constant): void {
        const text = this.editor.text.slice(constant.from, constant.to);
        const literal = readLiteral(text);
        const isNew = text !== this.written || !literal !== !this.literal;
        this.place = constant;
        this.written = text;
        this.literal = literal;
        this.slider.disabled = this.field.disabled = false;
        this.unit.textContent = !literal ? `= ${constant.value} ${constant.unit}` : literal.suffix.startsWith("%") ? "%" : constant.unit;
        this.slider.ariaValueText = literal ? `${writeNumber(literal.value)} ${this.unit.textContent}` : null;
        if (!isNew) return;
        this.slider.hidden = !literal;
        this.field.type = literal ? "number" : "text";
        this.field.readOnly = !text || text.length > longestFormula || text.includes("\n");
        this.fillField();
        if (literal) this.fitSlider(literal);
    }

    // Once its definition has been typed over, the row writes nothing until the script has been checked again.
    follow(changes: ChangeDesc, isTyped: boolean): void {
        const { from, to } = this.place;
        this.place = { from: changes.mapPos(from, -1), to: changes.mapPos(to, 1) };
        if (isTyped && changes.touchesRange(from, to)) this.slider.disabled = this.field.disabled = true;
    }

    private fillField(): void {
        this.field.value = this.literal ? writeNumber(this.literal.value) : (this.written ?? "");
    }

    private fitSlider(literal: Literal): void {
        const { min, max, step } = scaleFor(literal);
        Object.assign(this.slider, { min, max, step, value: literal.value });
    }

    private write(text: string): void {
        this.written = text + (this.literal?.suffix ?? "");
        if (this.literal) this.literal = { ...this.literal, value: Number(text), looksWhole: !!readLiteral(this.written)?.looksWhole };
        this.slider.ariaValueText = `${text} ${this.unit.textContent}`;
        this.editor.replace(this.place, this.written);
    }
}

export class ConstantsPanel {
    private readonly panel = byId("constants", HTMLElement);
    private rows = new Map<string, Row>();

    constructor(private readonly editor: Editor) {}

    /** @param keepMissing Whether rows stay that the list lacks, as it may while the script has an error. */
    show(constants: Constant[], keepMissing = false): void {
        const rows = new Map(keepMissing ? this.rows : []);
        for (const constant of constants) {
            const row = this.rows.get(constant.name) ?? new Row(constant.name, this.editor);
            row.show(constant);
            rows.set(constant.name, row);
        }
        this.rows = rows;

        // Moving a row would take the focus from it.
        const nodes = [...rows.values()].sort((a, b) => Number(a.isFormula) - Number(b.isFormula)).map((row) => row.node);
        const isSame = nodes.length === this.panel.children.length && nodes.every((node, index) => node === this.panel.children[index]);
        if (!isSame) this.panel.replaceChildren(...nodes);
    }

    follow(changes: ChangeDesc, isTyped: boolean): void {
        for (const row of this.rows.values()) row.follow(changes, isTyped);
    }
}
