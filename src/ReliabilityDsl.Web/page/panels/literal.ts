// A number as a script writes it, and the range of a slider for it.

export interface Literal {
    value: number;
    /** What follows the digits: nothing, % or a unit. */
    suffix: string;
    /** Whether it may be a count: a plain number with no point. */
    looksWhole: boolean;
}

export interface Scale {
    min: number;
    max: number;
    step: number;
}

/** Undefined for a formula. */
export function readLiteral(text: string): Literal | undefined {
    const [, digits = "", suffix = ""] = /^([-−+]? *(?:\d[\d_]*\.?[\d_]*|\.\d+)(?:[eE][-+]?\d+)?)(%?(?:<[^<>]*>)?)$/.exec(text) ?? [];
    const value = Number(digits.replace("−", "-").replace(/[_ ]/g, ""));
    if (!digits || !Number.isFinite(value)) return undefined;
    return { value, suffix, looksWhole: !suffix && !digits.includes(".") && Number.isInteger(value) && value !== 0 };
}

/** Without the noise of binary fractions, and with an exponent where it would be long. */
export function writeNumber(value: number): string {
    const clean = Number(value.toPrecision(15));
    const isLong = clean !== 0 && (Math.abs(clean) >= 1e6 || Math.abs(clean) < 1e-4);
    return isLong ? clean.toExponential().replace("e+", "e") : String(clean);
}

/** From a fifth of a positive value to about twice it; both ways from zero for any other. Steps are powers of ten. */
export function scaleFor({ value, suffix, looksWhole }: Literal): Scale {
    const size = Math.abs(value) || (suffix === "%" ? 50 : 0.5);
    const fine = Number(`1e${String(Math.floor(Math.log10(size / 2)) - 1)}`);
    const step = looksWhole ? Math.max(1, fine) : fine;
    const onStep = (rough: number) => Number(writeNumber(Math.ceil(rough / step - 1e-9) * step));
    const max = onStep(Math.max(2 * size, 10 * step));
    return { min: value > 0 ? onStep(size / 5) : -max, max, step };
}
