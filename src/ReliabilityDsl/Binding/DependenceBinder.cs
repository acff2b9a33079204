using ReliabilityDsl.Dependence;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Model;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>The <c>corr</c> and <c>copula</c> statements, as links between variables.</summary>
internal static class DependenceBinder
{
    // A matrix that the script computes may miss symmetry, or a unit diagonal, by rounding.
    private const double Rounding = 1e-12;

    public static void Correlate(Expansion expansion, CorrelationSyntax syntax, Scope scope)
    {
        var kind = Kind(expansion, syntax.Arguments.Where(argument => argument.Name is not null).ToList(), scope);
        var variables = Variables(expansion, syntax.Arguments.Where(argument => argument.Name is null), scope);
        if (variables.Count > Limits.CorrelatedGroup)
            throw LimitErrors.Past(syntax.Span, "This group", Limits.CorrelatedGroup, "correlated variables");
        if (variables.Count < 2 && !(syntax.Arguments.Count > 0 && expansion.Evaluate(syntax.Arguments[0].Value, scope).Value is ListValue))
            throw CallErrors.Wrong(syntax.Span, "A correlation needs two or more variables, as in `corr(Q, D) = 0.2`.");
        var stated = Coefficients(expansion, expansion.Evaluate(syntax.Value, scope), variables.Count);
        expansion.Spend(variables.Count * (variables.Count - 1) / 2, syntax.Span);
        CheckDistinct(variables, syntax.Span);
        if (variables.Count >= 2)
            expansion.Statement.Links.Add(CorrelationLink.Of([.. variables], kind, stated, syntax.Span, expansion.Script.Cancellation));
    }

    public static void Join(Expansion expansion, CopulaSyntax syntax, Scope scope)
    {
        if (syntax.Arguments.Any(argument => argument.Name is not null)
            || Variables(expansion, syntax.Arguments, scope) is not [var first, var second])
            throw CallErrors.Wrong(syntax.Span, "A copula joins exactly two variables, as in `copula(A, B) = Clayton(theta = 2)`.");
        var value = expansion.Evaluate(syntax.Value, scope);
        var copula = (value.Value as CopulaValue)?.Copula ?? throw ValueErrors.WrongKind(value, "a copula");
        CheckDistinct([first, second], syntax.Span);
        expansion.Statement.Links.Add(first.Order < second.Order
            ? new CopulaLink(first, second, copula, syntax.Span)
            : new CopulaLink(second, first, copula, syntax.Span));
    }

    private static void CheckDistinct(List<RandomVariable> variables, SourceSpan span)
    {
        var seen = new HashSet<RandomVariable>();
        if (variables.Find(variable => !seen.Add(variable)) is { } repeated)
            throw ModelErrors.Conflict(span, $"{repeated.Name} is named twice here.");
    }

    private static List<RandomVariable> Variables(Expansion expansion, IEnumerable<ArgumentSyntax> arguments, Scope scope)
    {
        var variables = new List<RandomVariable>();
        foreach (var argument in arguments)
        {
            var items = expansion.Evaluate(argument.Value, scope).AsOneOrMore();
            for (var i = 0; i < items.Count; i++)
                variables.Add((items[i].Value as NumberValue)?.Variable ?? throw ValueErrors.WrongKind(items[i], "a random variable"));
        }

        return variables;
    }

    private static CorrelationKind Kind(Expansion expansion, List<ArgumentSyntax> options, Scope scope)
    {
        if (options.Where((option, i) => i > 0 || option.Name!.Name != "kind").FirstOrDefault() is { } stray)
            throw CallErrors.Wrong(stray.Name!.Span, "`corr` takes one option, `kind`.");
        string[] kinds = ["pearson", "normal", "spearman", "kendall"];
        return options.Count == 0 ? CorrelationKind.Pearson
            : Enum.Parse<CorrelationKind>(expansion.Evaluate(options[0].Value, scope).AsChoice("kind", kinds), ignoreCase: true);
    }

    private static PairTable Coefficients(Expansion expansion, Argument value, int count)
    {
        if (value.Value is not ListValue { IsTuple: false })
            return PairTable.Uniform(count, Coefficient(expansion, value));
        var rows = value.AsItems();
        if (rows.Count != count || rows.Any(row => (row.Value as ListValue)?.Items.Count != count))
        {
            throw ValueErrors.OutOfRange(
                value.Span, $"The matrix for {Words.Count(count, "variable")} must be a list of {Words.Count(count)} rows of that length.",
                "Write `[[1; 0.2]; [0.2; 1]]`.");
        }

        // The entries above the diagonal are the ones that count, and each below it is compared with its twin.
        var lower = PairTable.Triangle(count);
        ScriptException? misfit = null;
        var entries = new double[count];
        for (var i = 0; i < count; i++)
        {
            expansion.Script.Cancellation.ThrowIfCancellationRequested();
            ReadRow(expansion, rows[i], entries);
            for (var j = i; j < count; j++)
                lower[j][i] = entries[j];
            misfit ??= Misfit(rows[i], i, entries, lower[i]);
        }

        return misfit is null ? PairTable.Full(lower) : throw misfit;
    }

    // An entry is given its place in the script only if something may be wrong with it, since a large matrix has millions.
    private static void ReadRow(Expansion expansion, Argument row, double[] entries)
    {
        var items = ((ListValue)row.Value).Items;
        var bare = items is NumberColumn column ? column.Bare : [];
        for (var j = 0; j < entries.Length; j++)
        {
            var value = j < bare.Length ? bare[j]
                : items[j] is NumberValue { Dimension.IsPlain: true, Node.IsConstant: true } number ? number.Node.Value
                : double.NaN;
            entries[j] = Math.Abs(value) <= 1 ? value : Coefficient(expansion, row.ItemAt(j));
        }
    }

    private static ScriptException? Misfit(Argument row, int i, double[] entries, double[] column)
    {
        if (entries[i] < 1 - Rounding)
            return ValueErrors.OutOfRange(row.AsItems()[i].Span,
                $"The diagonal of a correlation matrix is 1, but row {Words.Count(i + 1)} has {Words.Number(entries[i])}.");
        for (var j = 0; j < i; j++)
        {
            if (Math.Abs(entries[j] - column[j]) > Rounding)
            {
                return ValueErrors.OutOfRange(
                    row.AsItems()[j].Span,
                    $"A correlation matrix is symmetric, but row {Words.Count(i + 1)}, " +
                    $"column {Words.Count(j + 1)} is {Words.Number(entries[j], 12)} " +
                    $"and row {Words.Count(j + 1)}, column {Words.Count(i + 1)} is {Words.Number(column[j], 12)}.");
            }
        }

        return null;
    }

    private static double Coefficient(Expansion expansion, Argument argument) =>
        argument.AsPlainConstant(expansion, "a correlation") is var value && Math.Abs(value) <= 1 + Rounding
            ? Math.Clamp(value, -1, 1)
            : throw ValueErrors.OutOfRange(argument.Span, $"A correlation is from -1 to 1, not {Words.Number(value, 12)}.");
}
