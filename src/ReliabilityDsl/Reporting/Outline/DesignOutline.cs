using ReliabilityDsl.Results;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>The result of <c>design</c>.</summary>
internal static class DesignOutline
{
    public static IEnumerable<Block> Of(DesignResult design, Detail detail)
    {
        var target = $"β = {Digits.Value(design.TargetBeta)} by {design.InnerMethod}";
        if (design.Value is null)
            return [ResultOutline.NoAnswer, new Prose($"No value of {design.Constant} was found that gives {target}.")];
        var interval = design.ValueCi95 is { } range
            ? $"; 95% interval {Digits.Value(range.Low, 4)} to {Digits.Quantity(range.High, design.Unit, 4)}"
            : "";
        return
        [
            new Answer(ValueOf(design)),
            new Prose($"meets the target {target}{interval}. At that value:"),
            .. design.At is { } at ? ResultOutline.Body(at, detail) : [],
        ];
    }

    public static string ValueOf(DesignResult design) =>
        $"{design.Constant} = {Digits.Quantity(design.Value, design.Unit, design.ValueCi95 is null ? 6 : 4)}";

    public static string WithUnit(string name, string unit) => unit.Length == 0 ? name : $"{name} ({unit})";
}
