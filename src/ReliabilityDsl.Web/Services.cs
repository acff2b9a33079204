using System.Runtime.InteropServices.JavaScript;
using System.Text.Json.Nodes;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Editing;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Web;

/// <summary>The library's language services, with their answers as JSON: see page/engine/protocol.ts.</summary>
internal static partial class Services
{
    // Beyond this, a column of sliders is no use to anybody.
    private const int MostConstants = 100;

    [JSExport]
    public static string[] Check(string name, string text)
    {
        var script = Read(name, text);
        var check = script.Check();
        var own = check.Constants.Where(constant => constant.Range.File == script.Path).Take(MostConstants);
        return Reply(new JsonObject
        {
            ["problems"] = Json.Array(check.Problems, problem => Problem(script, problem)),
            ["constants"] = Json.Array(own, constant => Constant(script, constant)),
        });
    }

    [JSExport]
    public static string[] Complete(string name, string text, int offset)
    {
        var script = Read(name, text);
        script.Check();
        var list = script.Complete(offset);
        return Reply(With(list.Range, "items", Json.Array(list.Items, item => new JsonObject
        {
            ["label"] = item.Label,
            ["text"] = item.NewText,
            ["detail"] = item.Detail,
            ["summary"] = item.Summary,
        })));
    }

    [JSExport]
    public static string[] Hover(string name, string text, int offset)
    {
        var script = Read(name, text);
        script.Check();
        if (script.Hover(offset) is not { Help: var help } hover)
            return Reply(null);
        var options = help.Options.Select(option => $"`{option.Name}`: {option.Meaning}");
        var reply = With(hover.Range, "paragraphs", Json.Array(help.Paragraphs.Concat(options), paragraph => paragraph));
        reply["code"] = help.Code;
        return Reply(reply);
    }

    [JSExport]
    public static string[] Signature(string name, string text, int offset) =>
        Reply(Read(name, text).Signature(offset) is { } help ? Json.Array(help.Forms, Form) : null);

    private static EditedScript Read(string name, string text) => EditedScript.Read(text, name, new PageFiles(name, text));

    private static string[] Reply(JsonNode? reply) => [reply?.ToJsonString() ?? "null"];

    private static JsonObject With(TextRange range, string name, JsonNode? value) =>
        new() { ["from"] = range.Start.Offset, ["to"] = range.End.Offset, [name] = value };

    private static JsonObject Problem(EditedScript script, ScriptProblem problem)
    {
        // An editor lets a name pass with a warning if a plug-in may supply it. Here none can.
        if (problem is { Code: "unknown-name", Severity: Severity.Warning })
            problem = problem with { Severity = Severity.Error, Hint = "A distribution from a plug-in needs the command line." };
        var (file, start, end) = problem.Range;
        if (file is not null && file != script.Path)
            return Json.ProblemElsewhere(file, start.Line + 1, problem.Severity, problem.Message, problem.Hint);
        var written = Json.Problem(start.Offset, end.Offset, problem.Severity, problem.Message, problem.Hint);
        written["fixes"] = Json.Array(problem.Fixes.Where(fix => fix.Edit.Range.File == script.Path), fix =>
        {
            var edit = With(fix.Edit.Range, "insert", fix.Edit.NewText);
            edit["title"] = fix.Title;
            return edit;
        });
        return written;
    }

    // Its range is all that stands after the equals sign, or empty where one definition has several names.
    private static JsonObject Constant(EditedScript script, ScriptConstant constant)
    {
        var definition = script.Loader.Statements.OfType<LetSyntax>()
            .FirstOrDefault(let => let.Names is [var only] && only.Name == constant.Name);
        var nowhere = constant.Range with { End = constant.Range.Start };
        var written =
            With(constant.Literal ?? (definition is null ? nowhere : script.RangeOf(definition.Value.Span)), "name", constant.Name);
        written["unit"] = UnitType.Of(constant.Unit);
        written["value"] = Words.Number(constant.Value, 5);
        return written;
    }

    private static JsonArray Form(CallForm form)
    {
        if (form.ActiveParameter is not { } index)
            return [(JsonNode)form.Label];
        var start = form.Parameters[index].Start;
        var end = start + form.Parameters[index].Label.Length;
        return Json.Array([form.Label[..start], form.Label[start..end], form.Label[end..]], part => part);
    }
}
