using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Html;

/// <summary>Syntax as MathML: fractions stacked, powers raised, choices as cases, and brackets only where the meaning needs them.</summary>
internal static partial class MathMarkup
{
    private enum Binding { Pipe, Or, And, Not, Comparison, Append, Sum, Product, Power, Atom }

    public static string Of(ExpressionSyntax syntax) => Row(syntax switch
    {
        NumberSyntax number => Number(number),
        NameSyntax name => Name(name.Name),
        StringSyntax text => Word($"“{text.Value}”"),
        UnarySyntax { Operator: UnaryOperator.Not } not => Word("not\u00A0") + Within(not.Operand, Binding.Sum),
        UnarySyntax signed => Sign(signed.Operator == UnaryOperator.Negate ? "−" : "+") + Within(signed.Operand, Binding.Product),
        ChainSyntax chain => Chain(chain),
        CallSyntax call => Call(call.Function, call.Arguments),
        IndexSyntax { Target: NameSyntax { Name: "sum" or "product" or "min" or "max" or "series" or "parallel" } } call =>
            Call(call.Target, [new(null, call.Brackets)]),
        IndexSyntax index => $"<msub>{Within(index.Target, Binding.Atom)}{Row(Items(index.Brackets))}</msub>",
        FieldSyntax field => Of(field.Target) + Word("." + field.Field.Name),
        LambdaSyntax lambda => Parameters(lambda.Parameters) + Sign("↦") + Of(lambda.Body),
        IfSyntax choice => Cases(choice),
        ListSyntax list when IsMatrix(list) => Grid(list),
        ListSyntax or RangeSyntax or ComprehensionSyntax => Fenced("[", Items(syntax), "]"),
        TupleSyntax tuple => Fenced("(", Listed(tuple.Items.Select(Of)), ")"),
        RecordSyntax record => Fenced("{", Entries(record), "}"),
        BlockSyntax block =>
            Of(block.Result) + Word(",\u00A0where\u00A0") + Listed(block.Locals.Select(local => Head(local) + Of(BodyOf(local)))),
        _ => Word(syntax.Span.Text),
    });

    /// <summary>What stands before a definition's value: <c>g =</c>, <c>f(x, y) =</c>.</summary>
    public static string Head(LetSyntax definition) =>
        Listed(definition.Names.Select(Of))
        + (definition.Value is LambdaSyntax lambda ? Fenced("(", Listed(lambda.Parameters.Select(Of)), ")") : "") + Sign("=");

    public static ExpressionSyntax BodyOf(LetSyntax definition) => definition.Value is LambdaSyntax lambda ? lambda.Body : definition.Value;

    private static string Chain(ChainSyntax chain) => BindingOf(chain) switch
    {
        Binding.Power => $"<msup>{Within(chain.First, Binding.Atom)}{Of(chain.Links[0].Operand)}</msup>",
        Binding.Product => Product(chain),
        Binding.Pipe =>
            Within(chain.First, Binding.Or) + string.Concat(chain.Links.Select(link => Sign("▷") + Within(link.Operand, Binding.Or))),
        var binding => Within(chain.First, binding)
            + string.Concat(chain.Links.Select(link => Infix(link.Operator) + Within(link.Operand, binding + 1))),
    };

    // a * b / c * d is (a·b / c)·d: each divisor goes under all that stands before it since the last fraction.
    private static string Product(ChainSyntax chain)
    {
        var parts = new List<string>();
        List<ExpressionSyntax> above = [chain.First], below = [];
        foreach (var link in chain.Links)
        {
            if (link.Operator == BinaryOperator.Multiply && below.Count > 0)
            {
                parts.Add(Fraction(above, below));
                above = [];
                below = [];
            }

            (link.Operator == BinaryOperator.Multiply ? above : below).Add(link.Operand);
        }

        parts.Add(below.Count > 0 ? Fraction(above, below) : Factors(above, isFirst: parts.Count == 0));
        return string.Join(Sign("⋅"), parts);
    }

    private static string Fraction(List<ExpressionSyntax> above, List<ExpressionSyntax> below) =>
        $"<mfrac>{Storey(above)}{Storey(below)}</mfrac>";

    private static string Storey(List<ExpressionSyntax> factors) => factors is [var only] ? Of(only) : Row(Factors(factors, isFirst: true));

    private static string Factors(List<ExpressionSyntax> factors, bool isFirst) => string.Join(Sign("⋅"), factors.Select((factor, i) =>
        isFirst && i == 0 && factor is UnarySyntax { Operator: UnaryOperator.Negate } ? Of(factor) : Within(factor, Binding.Product)));

    private static string Cases(IfSyntax choice)
    {
        var rows = choice.Branches.Select(branch => Case(branch.Value, Word("if\u00A0") + Of(branch.Condition)));
        return $"<mo>{{</mo><mtable>{string.Concat(rows)}{Case(choice.Else, Word("otherwise"))}</mtable>";

        static string Case(ExpressionSyntax value, string condition) => $"<mtr><mtd>{Of(value)}</mtd><mtd>{condition}</mtd></mtr>";
    }

    private static string Entries(RecordSyntax record) =>
        (record.Original is null ? "" : Of(record.Original) + Word("\u00A0with\u00A0"))
        + Listed(record.Entries.Select(entry => Of(entry.Name) + Sign("=") + Of(entry.Value)));

    private static string Items(ExpressionSyntax list) => list switch
    {
        RangeSyntax { Step: null } range => Listed([Of(range.From), Word("…"), Of(range.To)]),
        RangeSyntax range => Listed([Of(range.From), Word("…"), Of(range.To)]) + Word("\u00A0by\u00A0") + Of(range.Step),
        ComprehensionSyntax each => Of(each.Body) + Word("\u00A0for\u00A0") + Parameters(each.Names) + Sign("∈") + Of(each.Source),
        _ => Listed(((ListSyntax)list).Items.Select(Of)),
    };

    private static string Within(ExpressionSyntax syntax, Binding least) =>
        BindingOf(syntax) < least ? Fenced("(", Of(syntax), ")") : Of(syntax);

    private static Binding BindingOf(ExpressionSyntax syntax) => syntax switch
    {
        ChainSyntax chain => chain.Links[0].Operator switch
        {
            BinaryOperator.Pipe => Binding.Pipe,
            BinaryOperator.Or => Binding.Or,
            BinaryOperator.And => Binding.And,
            BinaryOperator.Append => Binding.Append,
            BinaryOperator.Add or BinaryOperator.Subtract => Binding.Sum,
            BinaryOperator.Multiply or BinaryOperator.Divide => Binding.Product,
            BinaryOperator.Power => Binding.Power,
            _ => Binding.Comparison,
        },
        UnarySyntax unary => unary.Operator == UnaryOperator.Not ? Binding.Not : Binding.Sum,
        LambdaSyntax or BlockSyntax or IfSyntax => Binding.Pipe,
        NumberSyntax number when number.Unit is not null || Words.Number(number.Value).Contains('e') => Binding.Product,
        CallSyntax { Function: NameSyntax { Name: "sum" or "product" }, Arguments: [{ Value: ComprehensionSyntax }] } => Binding.Product,
        CallSyntax { Function: NameSyntax { Name: "matmul" or "linsolve" }, Arguments: [{ Name: null }, { Name: null }] } =>
            Binding.Product,
        CallSyntax { Function: NameSyntax { Name: "transpose" }, Arguments.Count: 1 } => Binding.Power,
        CallSyntax { Function: NameSyntax { Name: "integrate" }, Arguments.Count: 3 } => Binding.Product,
        _ => Binding.Atom,
    };

    private static string Infix(BinaryOperator op) => op switch
    {
        BinaryOperator.Or => Word("\u00A0or\u00A0"),
        BinaryOperator.And => Word("\u00A0and\u00A0"),
        BinaryOperator.Append => Word("\u00A0followed\u00A0by\u00A0"),
        BinaryOperator.Less => Sign("<"),
        BinaryOperator.LessOrEqual => Sign("≤"),
        BinaryOperator.Greater => Sign(">"),
        BinaryOperator.GreaterOrEqual => Sign("≥"),
        BinaryOperator.Equal => Sign("="),
        BinaryOperator.NotEqual => Sign("≠"),
        BinaryOperator.Multiply => "<mo form=\"infix\">⋅</mo>",
        BinaryOperator.Divide => "<mo form=\"infix\">/</mo>",
        BinaryOperator.Add => "<mo form=\"infix\">+</mo>",
        _ => "<mo form=\"infix\">−</mo>",
    };
}
