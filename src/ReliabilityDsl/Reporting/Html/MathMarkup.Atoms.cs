using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Html;

// Names, numbers and calls.
internal static partial class MathMarkup
{
    private const string SpeltOut =
        "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega " +
        "Gamma Delta Theta Phi Omega infinity";

    private static readonly Dictionary<string, string> Greek =
        SpeltOut.Split(' ').Zip("αβγδεζηθκλμνξπρστφχψωΓΔΘΦΩ∞").ToDictionary(pair => pair.First, pair => pair.Second.ToString());

    // f_y and X1 have subscripts.
    private static string Name(string name)
    {
        var cut = name.IndexOf('_') is > 0 and var mark ? mark : name.AsSpan().TrimEnd("0123456789").Length;
        var index = name[cut..].TrimStart('_');
        var stem = Identifier(Greek.GetValueOrDefault(name[..cut], name[..cut]));
        return index.Length == 0 ? cut == name.Length ? stem : Identifier(name) : $"<msub>{stem}{Word(index)}</msub>";
    }

    private static string Number(NumberSyntax number)
    {
        var digits = Words.Number(number.Value, 15).Split('e');
        var power = digits is [_, var exponent] ? $"<msup><mn>10</mn><mn>{exponent.Replace('-', '−')}</mn></msup>" : null;
        var value = power is null ? $"<mn>{digits[0]}</mn>" : digits[0] == "1" ? power : $"<mn>{digits[0]}</mn>{Sign("×")}{power}";
        return value + string.Concat(number.Unit?.Factors.Select(factor => Word("\u2009") + (factor.Exponent == 1
            ? Word(factor.Name)
            : $"<msup>{Word(factor.Name)}<mn>{Words.Number(factor.Exponent, 4).Replace('-', '−')}</mn></msup>")) ?? []);
    }

    private static string Call(ExpressionSyntax function, IReadOnlyList<ArgumentSyntax> arguments) =>
        ((function as NameSyntax)?.Name, arguments) switch
        {
            ("sqrt", [var x]) => $"<msqrt>{Of(x.Value)}</msqrt>",
            ("external", _) => Of(function) + Fenced("(", Listed(InputsOf(arguments)), ")"),
            ("norm", [var v]) => Fenced("‖", Of(v.Value), "‖"),
            ("dot", [{ Name: null } a, { Name: null } b]) => Fenced("⟨", Listed([Of(a.Value), Of(b.Value)]), "⟩"),
            ("transpose", [var a]) => $"<msup>{Within(a.Value, Binding.Atom)}{Word("T")}</msup>",
            ("matmul", [{ Name: null } a, { Name: null } b]) => MatrixProduct(Within(a.Value, Binding.Power), b.Value),
            ("linsolve", [{ Name: null } k, { Name: null } f]) =>
                MatrixProduct($"<msup>{Within(k.Value, Binding.Atom)}<mn>−1</mn></msup>", f.Value),
            ("integrate" or "root" or "ode", _) when Calculus(function, arguments) is { } markup => markup,
            ("abs", [var x]) => Fenced("|", Of(x.Value), "|"),
            ("sum" or "product", [{ Value: ComprehensionSyntax each }]) => Series(function is NameSyntax { Name: "sum" } ? "∑" : "∏", each),
            ("min" or "max" or "series" or "parallel", [{ Value: ListSyntax list }]) => Of(function) + Fenced("(", Items(list), ")"),
            var (name, _) => FunctionName(name, function) + Fenced("(", Listed(arguments.Select(Argument)), ")"),
        };

    // Side by side, since the dot stands for `*`, which works item by item.
    private static string MatrixProduct(string left, ExpressionSyntax right) => left + Word("\u2009") + Within(right, Binding.Power);

    private static bool IsMatrix(ListSyntax list) =>
        list.Items is [ListSyntax { Items.Count: > 0 and var width }, _, ..]
        && list.Items.All(row => row is ListSyntax { Items.Count: var count } && count == width);

    private static string Grid(ListSyntax matrix)
    {
        var rows = matrix.Items.Cast<ListSyntax>().Select(row => string.Concat(row.Items.Select(entry => $"<mtd>{Of(entry)}</mtd>")));
        return Fenced("[", $"<mtable>{string.Concat(rows.Select(cells => $"<mtr>{cells}</mtr>"))}</mtable>", "]");
    }

    private static string FunctionName(string? name, ExpressionSyntax function) => name switch
    {
        "gamma" => Word("Γ"),
        "Phi" => Word("Φ"),
        "invPhi" => $"<msup>{Word("Φ")}<mn>−1</mn></msup>",
        "log" => Word("ln"),
        _ => Within(function, Binding.Atom),
    };

    private static string Argument(ArgumentSyntax argument) => Label(argument) + Of(argument.Value);

    private static string Label(ArgumentSyntax argument) => argument.Name is null ? "" : Word(argument.Name.Name) + Sign("=");

    // As mathematics, an external model is a function of its inputs. How it is run stands in the script.
    private static IEnumerable<string> InputsOf(IReadOnlyList<ArgumentSyntax> arguments) =>
        arguments.FirstOrDefault(argument => argument.Name?.Name == "inputs")?.Value is ListSyntax { Items.Count: <= 8 } inputs
            ? inputs.Items.Select(
                input => Of(input is TupleSyntax { Items: [StringSyntax name, _] } ? new NameSyntax(name.Span, name.Value) : input))
            : [Word("…")];

    private static string Series(string sign, ComprehensionSyntax each) => (each.Source is RangeSyntax { Step: null } range
        ? $"<munderover>{Sign(sign)}{Row(Parameters(each.Names) + Sign("=") + Of(range.From))}{Of(range.To)}</munderover>"
        : $"<munder>{Sign(sign)}{Row(Parameters(each.Names) + Sign("∈") + Of(each.Source))}</munder>") + Within(each.Body, Binding.Product);

    private static string Parameters(IReadOnlyList<NameSyntax> names) =>
        names is [var only] ? Of(only) : Fenced("(", Listed(names.Select(Of)), ")");

    private static string Listed(IEnumerable<string> items) => string.Join(Sign(","), items);

    private static string Fenced(string open, string content, string close) => Row(Sign(open) + content + Sign(close));

    private static string Row(string content) => $"<mrow>{content}</mrow>";

    private static string Identifier(string text) => $"<mi>{Page.Escape(text)}</mi>";

    private static string Sign(string text) => $"<mo>{Page.Escape(text)}</mo>";

    private static string Word(string text) => $"<mtext>{Page.Escape(text)}</mtext>";
}
