using System.Text.RegularExpressions;
using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Reporting.Html;

// Browsers never break a line inside a math element, so a long formula is cut into several.
internal static partial class MathMarkup
{
    private const int WidestPiece = 56;

    /// <summary>The formula in pieces between which a line may break.</summary>
    public static List<string> Pieces(ExpressionSyntax syntax) => syntax switch
    {
        _ when Of(syntax) is var whole && Tags().Replace(whole, "").Length <= WidestPiece => [whole],
        ChainSyntax chain when BindingOf(chain) is > Binding.Pipe and <= Binding.Product =>
        [
            .. PiecesWithin(chain.First, BindingOf(chain)),
            .. chain.Links.SelectMany(link => Enclosed(Infix(link.Operator), PiecesWithin(link.Operand, BindingOf(chain) + 1), "")),
        ],
        CallSyntax
        {
            Function: NameSyntax { Name: not "external" } name,
            Arguments: not [{ Value: ComprehensionSyntax }] and not []
        } call =>
            Enclosed(FunctionName(name.Name, name) + Flat("("), ListedPieces(call.Arguments), Flat(")")),
        ListSyntax { Items.Count: > 0 } list =>
            Enclosed(Flat("["), ListedPieces([.. list.Items.Select(item => new ArgumentSyntax(null, item))]), Flat("]")),
        _ => [Of(syntax)],
    };

    /// <summary>The pieces with something put before the first and after the last.</summary>
    public static List<string> Enclosed(string before, List<string> pieces, string after) =>
        [.. pieces.Select((piece, i) => (i == 0 ? before : "") + piece + (i == pieces.Count - 1 ? after : ""))];

    private static List<string> PiecesWithin(ExpressionSyntax syntax, Binding least) =>
        BindingOf(syntax) >= least ? Pieces(syntax)
        : Pieces(syntax) is { Count: > 1 } pieces ? Enclosed(Flat("("), pieces, Flat(")"))
        : [Within(syntax, least)];

    private static List<string> ListedPieces(IReadOnlyList<ArgumentSyntax> arguments) =>
        [.. arguments.SelectMany(
            (argument, i) => Enclosed(Label(argument), Pieces(argument.Value), i < arguments.Count - 1 ? Word(",\u00A0") : ""))];

    // A bracket whose partner is in another piece must not grow alone.
    private static string Flat(string bracket) => $"<mo stretchy=\"false\">{bracket}</mo>";

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tags();
}
