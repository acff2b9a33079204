using System.Globalization;
using ReliabilityDsl.Editing;
using ReliabilityDsl.Editing.Names;
using ReliabilityDsl.LanguageServer.Protocol;
using StreamJsonRpc;
using Range = ReliabilityDsl.LanguageServer.Protocol.Range;

namespace ReliabilityDsl.LanguageServer;

/// <summary>The help that is asked for while typing: completion, signatures, hover and quick fixes.</summary>
internal sealed class TypingMethods(Client client, Workspace workspace)
{
    private const string QuickFixKind = "quickfix";

    // How long an answer waits for the values of a slow script, before it is given from the text alone.
    private static readonly TimeSpan CompletionPatience = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan HoverPatience = TimeSpan.FromSeconds(3);

    [JsonRpcMethod("textDocument/completion", UseSingleObjectParameterDeserialization = true)]
    public Task<object?> CompleteAsync(PositionParams at, CancellationToken request) => workspace.Now.AskAsync(
        at,
        revision => CheckedOrReadAsync(revision, CompletionPatience),
        (script, offset, file) => Describe(script.Complete(offset, file)),
        request);

    [JsonRpcMethod("textDocument/signatureHelp", UseSingleObjectParameterDeserialization = true)]
    public Task<object?> SignatureAsync(PositionParams at, CancellationToken request) =>
        workspace.Now.AskAsync(at, revision => revision.Read, (script, offset, file) => Describe(script.Signature(offset, file)), request);

    [JsonRpcMethod("textDocument/hover", UseSingleObjectParameterDeserialization = true)]
    public Task<object?> HoverAsync(PositionParams at, CancellationToken request) => workspace.Now.AskAsync(
        at,
        revision => CheckedOrReadAsync(revision, HoverPatience),
        (script, offset, file) => Describe(script.Hover(offset, file)),
        request);

    [JsonRpcMethod("textDocument/codeAction", UseSingleObjectParameterDeserialization = true)]
    public async Task<object?> FixesAsync(CodeActionParams asked, CancellationToken request)
    {
        var scripts = workspace.Now;
        if (scripts.Find(asked.TextDocument.Uri)?.Document is not { } document || asked.Context?.Only?.Contains(QuickFixKind) == false)
            return null;
        foreach (var revision in scripts.Around(document.Key))
            await revision.AnswerAsync(revision.Checked, script => script, request);
        var start = document.OffsetOf(asked.Range.Start);
        var end = document.OffsetOf(asked.Range.End);
        return (
            from problem in ProblemPublisher.ProblemsIn(scripts, document.Key)
            where problem.Range.Start.Offset <= end && start <= problem.Range.End.Offset
            from fix in problem.Fixes
            select new
            {
                title = fix.Title,
                kind = QuickFixKind,
                diagnostics = new[] { ProblemPublisher.Describe(problem, scripts, document.Uri) },
                isPreferred = problem.Fixes.Count == 1,
                edit = scripts.Describe([fix.Edit], document.Uri),
            }).ToList();
    }

    private static async Task<EditedScript> CheckedOrReadAsync(Revision revision, TimeSpan patience)
    {
        var script = await revision.Read;
        await Task.WhenAny(revision.Checked, Task.Delay(patience));
        return script;
    }

    private static object Describe(CompletionList list) => new
    {
        isIncomplete = false,
        items = list.Items.Select((item, rank) => new
        {
            label = item.Label,
            kind = CompletionKind(item.Kind),
            detail = item.Detail,
            documentation = item.Summary,
            sortText = rank.ToString("D6", CultureInfo.InvariantCulture),
            textEdit = new { range = Range.Of(list.Range), newText = item.NewText },
        }),
    };

    // The numbers of the protocol's CompletionItemKind.
    private static int CompletionKind(NameKind kind) => kind switch
    {
        NameKind.Function or NameKind.Analysis => 3,
        NameKind.Distribution => 4,
        NameKind.Field => 5,
        NameKind.Variable or NameKind.Parameter => 6,
        NameKind.Unit => 11,
        NameKind.Keyword => 14,
        NameKind.Result => 22,
        _ => 21,
    };

    private object? Describe(Hover? hover) =>
        hover is null ? null : new { contents = Markup.Of(hover.Help, client.ShowsMarkdown), range = Range.Of(hover.Range) };

    // To the protocol, no active parameter means the first; one past the last marks none in most editors.
    private object? Describe(SignatureHelp? help) => help is null ? null : new
    {
        signatures = help.Forms.Select(form => new
        {
            label = form.Label,
            documentation = form.Summary,
            parameters = form.Parameters.Select(parameter => new { label = LabelOf(parameter), documentation = parameter.Meaning }),
            activeParameter = form.ActiveParameter ?? form.Parameters.Count,
        }),
        activeSignature = help.ActiveForm,
        activeParameter = help.Forms[help.ActiveForm].ActiveParameter ?? help.Forms[help.ActiveForm].Parameters.Count,
    };

    private object LabelOf(FormParameter parameter) =>
        client.Supports("textDocument.signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport")
            ? new[] { parameter.Start, parameter.Start + parameter.Label.Length }
            : parameter.Label;
}
