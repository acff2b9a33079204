using System.Text.Json;
using ReliabilityDsl.Files;

namespace ReliabilityDsl.External;

/// <summary>What one run gave: a line of the journal.</summary>
/// <param name="Model">The digest of the command and files.</param>
/// <param name="Inputs">Each placeholder with the text that was put in its place.</param>
/// <param name="Outputs">Each number, by the digest of its file and pattern.</param>
/// <param name="Screening">Null in a line from a version that did not search the output for errors.</param>
/// <param name="Seconds">How long the run took.</param>
internal sealed record JournalEntry(
    string Model,
    IReadOnlyDictionary<string, string> Inputs,
    IReadOnlyDictionary<string, double> Outputs,
    Screening? Screening,
    double Seconds = 0)
{
    public string Key => KeyOf(Model, Inputs);

    public static string KeyOf(string model, IReadOnlyDictionary<string, string> inputs) =>
        Digest.Of(
            [model, .. inputs.OrderBy(input => input.Key, StringComparer.Ordinal).SelectMany(input => new[] { input.Key, input.Value })]);

    public static JournalEntry Read(JsonElement line)
    {
        var inputs = line.GetProperty("inputs").EnumerateObject().ToDictionary(input => input.Name, input => input.Value.GetString() ?? "");
        var outputs = line.GetProperty("outputs").EnumerateObject().ToDictionary(output => output.Name, output => output.Value.GetDouble());
        var fatal = line.TryGetProperty("fatal", out var message)
            ? new FatalMessage(TextOf(message, "line"), TextOf(message, "pattern"), TextOf(message, "folder"))
            : null;
        var screening = line.TryGetProperty("clearOf", out var ids)
            ? new Screening([.. ids.EnumerateArray().Select(id => id.GetString() ?? "")], fatal)
            : null;
        return new JournalEntry(TextOf(line, "model"), inputs, outputs, screening);
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("model", Model);
        json.WriteStartObject("inputs");
        foreach (var (name, text) in Inputs)
            json.WriteString(name, text);
        json.WriteEndObject();
        json.WriteStartObject("outputs");
        foreach (var (name, value) in Outputs)
            json.WriteNumber(name, value);
        json.WriteEndObject();
        if (Screening is not null)
            Write(json, Screening);
        json.WriteNumber("seconds", Math.Round(Seconds, 3));
    }

    private static void Write(Utf8JsonWriter json, Screening screening)
    {
        json.WriteStartArray("clearOf");
        foreach (var id in screening.ClearOf)
            json.WriteStringValue(id);
        json.WriteEndArray();
        if (screening.Fatal is not { } fatal)
            return;
        json.WriteStartObject("fatal");
        json.WriteString("line", fatal.Line);
        json.WriteString("pattern", fatal.Pattern);
        json.WriteString("folder", fatal.Folder);
        json.WriteEndObject();
    }

    private static string TextOf(JsonElement parent, string name) => parent.GetProperty(name).GetString() ?? "";
}
