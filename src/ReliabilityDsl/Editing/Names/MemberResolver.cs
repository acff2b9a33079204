using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing.Names;

/// <summary>Finds what fields and the names of arguments mean. That hangs on a value, so it goes as far as the text tells.</summary>
internal static class MemberResolver
{
    private static readonly HashSet<string> AnyResultsFields = [.. Analysis.All.SelectMany(FieldsOf)];

    public static IEnumerable<string> FieldsOf(IAnalysis analysis) => AnalysisResult.CommonFields.Union(analysis.FieldNames);

    public static void Resolve(NameIndex index)
    {
        var entries = index.Occurrences.Where(each => each.Role == NameRole.Entry).Select(each => each.Name).ToHashSet(LookAlikes.Comparer);
        foreach (var member in index.Occurrences)
        {
            index.Cancellation.ThrowIfCancellationRequested();
            if (member is { Role: NameRole.ArgumentName, Call.Callee: var callee })
                member.Declaration = Declaration.Among(ParametersOf(callee), member.Name);
            else if (member is { Role: NameRole.Entry, Target: { } original })
                member.Declaration = Declaration.Among(EntriesOf(original), member.Name);
            else if (member.Role == NameRole.Field)
                ResolveField(member, index, mayBeEntry: entries.Contains(member.Name));
        }
    }

    public static IReadOnlyList<Declaration> ParametersOf(Occurrence function) =>
        Lineage(function).Select(each => each.Parameters).FirstOrDefault(parameters => parameters.Count > 0) ?? [];

    public static IReadOnlyList<Declaration> EntriesOf(Occurrence? record) => [.. Lineage(record).SelectMany(each => each.Entries)];

    public static IAnalysis? AnalysisOf(Occurrence? result) =>
        Lineage(result).Select(each => each.Analysis).FirstOrDefault(analysis => analysis is not null);

    /// <summary>Whether it is a part of a result, such as <c>r.designPoint</c>. Those are keyed by the script's names.</summary>
    public static bool IsPartOfResult(Occurrence? name) =>
        name is { IsResultField: true } || Lineage(name).Any(each => each.Original is { IsResultField: true });

    private static IEnumerable<Declaration> Lineage(Occurrence? name) => name?.Declaration?.Lineage ?? [];

    private static void ResolveField(Occurrence field, NameIndex index, bool mayBeEntry)
    {
        var global = index.Global(field.Name);
        if (Declaration.Among(EntriesOf(field.Target), field.Name) is { } entry)
            field.Declaration = entry;
        else if (AnalysisOf(field.Target) is not null)
            field.IsResultField = true;
        else if (IsPartOfResult(field.Target) && global is not null)
            field.Declaration = global;
        else if (mayBeEntry)
            return;
        else if (AnyResultsFields.Contains(field.Name))
            field.IsResultField = true;
        else if (global is { Kind: NameKind.Variable })
            field.Declaration = global;
    }
}
