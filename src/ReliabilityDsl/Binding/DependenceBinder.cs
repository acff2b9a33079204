using ReliabilityDsl.Dependence;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Model;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>The <c>corr</c> and <c>copula</c> statements, as links between pairs of variables.</summary>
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
        var solved = new Dictionary<(Law, Law, double), double>();
        var links = expansion.Statement.Links;
        links.EnsureCapacity(variables.Count * (variables.Count - 1) / 2);
        CorrelationLink? last = null;
        for (var i = 0; i < variables.Count; i++)
        {
            expansion.Spend(i, syntax.Span);
            for (var j = i + 1; j < variables.Count; j++)
            {
                var (a, b) = Ordered(variables[i], variables[j], syntax.Span);
                var coefficient = stated(i, j);
                var normal = last is not null && last.A.Law == a.Law && last.B.Law == b.Law && last.Stated == coefficient
                    ? last.Normal
                    : NormalCorrelation(a, b, coefficient);
                last = new CorrelationLink(a, b, kind, coefficient, normal, syntax.Span);
                links.Add(last);
            }
        }

        double NormalCorrelation(RandomVariable a, RandomVariable b, double coefficient)
        {
            var key = (a.Law, b.Law, coefficient);
            if (!solved.TryGetValue(key, out var normal))
                solved[key] = normal = new CorrelationLink(a, b, kind, coefficient, 0, syntax.Span).Solved(a.Law, b.Law).Normal;
            return normal;
        }
    }

    public static void Join(Expansion expansion, CopulaSyntax syntax, Scope scope)
    {
        if (syntax.Arguments.Any(argument => argument.Name is not null)
            || Variables(expansion, syntax.Arguments, scope) is not [var first, var second])
            throw CallErrors.Wrong(syntax.Span, "A copula joins exactly two variables, as in `copula(A, B) = Clayton(theta = 2)`.");
        var value = expansion.Evaluate(syntax.Value, scope);
        var copula = (value.Value as CopulaValue)?.Copula ?? throw ValueErrors.WrongKind(value, "a copula");
        var (a, b) = Ordered(first, second, syntax.Span);
        expansion.Statement.Links.Add(new CopulaLink(a, b, copula, syntax.Span));
    }

    private static (RandomVariable, RandomVariable) Ordered(RandomVariable a, RandomVariable b, SourceSpan span) =>
        a == b ? throw ModelErrors.Conflict(span, $"{a.Name} is named twice here.") : a.Order < b.Order ? (a, b) : (b, a);

    private static List<RandomVariable> Variables(Expansion expansion, IEnumerable<ArgumentSyntax> arguments, Scope scope) =>
    [
        .. arguments.SelectMany(argument => expansion.Evaluate(argument.Value, scope).AsOneOrMore())
            .Select(item => (item.Value as NumberValue)?.Variable ?? throw ValueErrors.WrongKind(item, "a random variable")),
    ];

    private static CorrelationKind Kind(Expansion expansion, List<ArgumentSyntax> options, Scope scope)
    {
        if (options.Where((option, i) => i > 0 || option.Name!.Name != "kind").FirstOrDefault() is { } stray)
            throw CallErrors.Wrong(stray.Name!.Span, "`corr` takes one option, `kind`.");
        string[] kinds = ["pearson", "normal", "spearman", "kendall"];
        return options.Count == 0 ? CorrelationKind.Pearson
            : Enum.Parse<CorrelationKind>(expansion.Evaluate(options[0].Value, scope).AsChoice("kind", kinds), ignoreCase: true);
    }

    private static Func<int, int, double> Coefficients(Expansion expansion, Argument value, int count)
    {
        if (value.Value is not ListValue { IsTuple: false })
        {
            var every = Coefficient(expansion, value);
            return (_, _) => every;
        }

        var rows = value.AsItems();
        if (rows.Count != count || rows.Any(row => (row.Value as ListValue)?.Items.Count != count))
        {
            throw ValueErrors.OutOfRange(
                value.Span, $"The matrix for {Words.Count(count, "variable")} must be a list of {Words.Count(count)} rows of that length.",
                "Write `[[1; 0.2]; [0.2; 1]]`.");
        }

        var matrix = rows.Select(row => row.AsItems().Select(entry => Coefficient(expansion, entry)).ToArray()).ToList();
        for (var i = 0; i < count; i++)
        {
            if (matrix[i][i] < 1 - Rounding)
                throw ValueErrors.OutOfRange(rows[i].AsItems()[i].Span,
                    $"The diagonal of a correlation matrix is 1, but row {Words.Count(i + 1)} has {Words.Number(matrix[i][i])}.");
            for (var j = 0; j < i; j++)
            {
                if (Math.Abs(matrix[i][j] - matrix[j][i]) > Rounding)
                {
                    throw ValueErrors.OutOfRange(
                        rows[i].AsItems()[j].Span,
                        $"A correlation matrix is symmetric, but row {Words.Count(i + 1)}, " +
                        $"column {Words.Count(j + 1)} is {Words.Number(matrix[i][j], 12)} " +
                        $"and row {Words.Count(j + 1)}, column {Words.Count(i + 1)} is {Words.Number(matrix[j][i], 12)}.");
                }
            }
        }

        return (i, j) => matrix[i][j];
    }

    private static double Coefficient(Expansion expansion, Argument argument) =>
        argument.AsPlainConstant(expansion, "a correlation") is var value && Math.Abs(value) <= 1 + Rounding
            ? Math.Clamp(value, -1, 1)
            : throw ValueErrors.OutOfRange(argument.Span, $"A correlation is from -1 to 1, not {Words.Number(value, 12)}.");
}
