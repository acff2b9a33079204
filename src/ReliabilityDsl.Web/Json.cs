using System.Text.Json.Nodes;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Web;

/// <summary>The parts that several replies to the page share.</summary>
internal static class Json
{
    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> write) => new([.. items.Select(write)]);

    public static JsonObject Problem(int from, int to, Severity severity, string message, string? hint) => new()
    {
        ["from"] = from,
        ["to"] = to,
        ["severity"] = severity == Severity.Error ? "error" : "warning",
        ["message"] = $"{message} {hint}".TrimEnd(),
    };

    /// <summary>The editor shows only the script, so a problem in a loaded file names its place and marks the start.</summary>
    public static JsonObject ProblemElsewhere(string file, int line, Severity severity, string message, string? hint) =>
        Problem(0, 0, severity, $"In {Path.GetFileName(file)}, line {Words.Count(line)}: {message}", hint);
}
