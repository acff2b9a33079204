using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Reporting.Html;

// Integrals, roots and differential equations.
internal static partial class MathMarkup
{
    /// <summary>Null where the call is not written in the plain way, with its arguments in order.</summary>
    private static string? Calculus(ExpressionSyntax name, IReadOnlyList<ArgumentSyntax> arguments)
    {
        if (arguments.Any(argument => argument.Name is not null))
            return null;
        return (((NameSyntax)name).Name, arguments.Select(argument => argument.Value).ToArray()) switch
        {
            ("integrate", [var f, var a, var b]) when Applied(f, ["x"], Binding.Product) is ([var x], var body) =>
                $"<msubsup>{Sign("∫")}{Of(a)}{Of(b)}</msubsup>" + body + Word("\u2009d") + x,
            ("root", [var f, var a, var b]) when Applied(f, ["x"], Binding.Sum) is ([var x], var body) =>
                Fenced("{", x + Sign("∈") + Fenced("[", Listed([Of(a), Of(b)]), "]") + Sign(":") + body + Sign("=") + "<mn>0</mn>", "}"),
            ("ode", [var f, var start, var from, var to]) when Applied(f, ["t", "y"], Binding.Sum) is ([var t, var y], var body) =>
                Fenced("{", At(y, to) + Sign(":") + Listed([Rate(y, t) + Sign("=") + body, At(y, from) + Sign("=") + Of(start)]), "}"),
            _ => null,
        };

        static string At(string y, ExpressionSyntax time) => y + Fenced("(", Of(time), ")");

        static string Rate(string y, string t) => $"<mfrac>{Row(Word("d") + y)}{Row(Word("d") + t)}</mfrac>";
    }

    // A lambda shows its own parameters and body. A named function is applied to the usual letters.
    private static (string[] Parameters, string Body)? Applied(ExpressionSyntax function, string[] letters, Binding least)
    {
        if (function is LambdaSyntax lambda)
            return ([.. lambda.Parameters.Select(Of)], Within(lambda.Body, least));
        var parameters = Array.ConvertAll(letters, Identifier);
        return function is NameSyntax ? (parameters, Of(function) + Fenced("(", Listed(parameters), ")")) : null;
    }
}
