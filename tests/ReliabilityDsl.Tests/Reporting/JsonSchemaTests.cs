using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using ReliabilityDsl.Analyses;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Reporting;

/// <summary>
/// The published schema allows further fields. Here it does not, so that no field can be printed without being described.
/// </summary>
public class JsonSchemaTests
{
    private static readonly JsonNode Published =
        JsonNode.Parse(File.ReadAllText(Path.Combine(Scripts.Root, "docs", "result.schema.json")))!;
    private static readonly JsonSchema Schema = JsonSchema.FromText(Closed(Published.DeepClone())!.ToJsonString());

    private static IEnumerable<string> Examples =>
        Directory.GetFiles(Path.Combine(Scripts.Root, "examples"), "*.rel", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Scripts.Root, path));

    [TestCaseSource(nameof(Examples))]
    public void DescribesEachExampleWhichAlsoMakesAReport(string example)
    {
        var run = Script.RunFile(Path.Combine(Scripts.Root, example));
        Assert.That(Faults(run.ToJson()), Is.Empty);
        Assert.That(run.ToHtml(explain: true), Does.Contain("To repeat this calculation").And.Not.Contain("NaN"));
    }

    [Test]
    public void DescribesEveryKindOfResult() => Assert.That(Faults(EveryKind.Run.ToJson()), Is.Empty);

    [Test]
    public void DescribesEveryFieldThatAnAnalysisDeclares() => Assert.That(
        Analysis.All.SelectMany(analysis => analysis.FieldNames).Distinct(),
        Is.SubsetOf(Published["$defs"]!["result"]!["properties"]!.AsObject().Select(property => property.Key)));

    [TestCase("-")]
    [TestCase("--wrong")]
    public void DescribesErrors(string argument) => Assert.That(Faults(Tool.Pipe("let a = 2,5", "run", argument, "--json").Out), Is.Empty);

    [TestCase("\"converged\": true", "\"converged\": 1")]
    [TestCase("\"breitung\"", "\"breitling\"")]
    public void RefusesAnAlteredDocument(string right, string wrong) =>
        Assert.That(Faults(EveryKind.Run.ToJson().Replace(right, wrong, StringComparison.Ordinal)), Is.Not.Empty);

    private static List<string> Faults(string json)
    {
        var document = JsonDocument.Parse(json).RootElement;
        return Schema.Evaluate(document).IsValid ? [] :
        [
            .. Schema.Evaluate(document, new EvaluationOptions { OutputFormat = OutputFormat.List }).Details!
                .Where(detail => detail.Errors is not null && !detail.EvaluationPath.ToString().Contains("anyOf", StringComparison.Ordinal))
                .Select(detail => $"{detail.InstanceLocation}: {string.Join(' ', detail.Errors!.Values)}")
                .DefaultIfEmpty("No alternative of an anyOf fits."),
        ];
    }

    private static JsonNode? Closed(JsonNode? node)
    {
        foreach (var child in (node as JsonObject)?.Select(property => property.Value) ?? node as JsonArray ?? [])
            Closed(child);
        if (node is JsonObject schema && schema.ContainsKey("properties"))
            schema["additionalProperties"] = false;
        return node;
    }
}
