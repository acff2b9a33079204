using ReliabilityDsl.Text;

namespace ReliabilityDsl.Benchmarks;

/// <summary>Prints the rows of a Markdown table as they are measured.</summary>
internal static class Output
{
    /// <summary>Whether some row found a wrong answer. A missed speed target is reported, but is no failure.</summary>
    public static bool FoundFault { get; private set; }

    public static void Header() => Console.WriteLine("| Work | reldsl | Against | Ratio | Target |\n|---|---|---|---|---|");

    public static void Line(string work, string ours, string against = "", string ratio = "", string target = "") =>
        Console.WriteLine($"| {work} | {ours} | {against} | {ratio} | {target} |");

    public static void AtLeast(string work, string ours, string against, Ratio ratio, double target) =>
        Line(work, ours, against, ratio.ToString(), $"≥ {Number(target)}: {(ratio.Median >= target ? "met" : "**missed**")}");

    public static void AtMost(string work, string ours, string against, Ratio ratio, double target) =>
        Line(work, ours, against, ratio.ToString(), $"≤ {Number(target)}: {(ratio.Median <= target ? "met" : "**missed**")}");

    public static void Test(string what, string found, string expected, string criterion, bool passed)
    {
        FoundFault |= !passed;
        Line(what, found, expected, "", $"{criterion}: {(passed ? "passed" : "**FAILED**")}");
    }

    public static string Number(double value) => Words.Number(value, 3);

    public static string Rate(Series series) => series.Rate.ToString("0.00e0", System.Globalization.CultureInfo.InvariantCulture) + "/s";

    public static string Time(double seconds) =>
        seconds >= 1 ? $"{Number(seconds)} s" : seconds >= 1e-3 ? $"{Number(seconds * 1e3)} ms" : $"{Number(seconds * 1e6)} µs";
}
