using System.Runtime.CompilerServices;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax.Tokens;
using Sprache;

namespace ReliabilityDsl.Syntax.Grammar;

/// <summary>The parsers of single tokens, and the few combinators that the grammar needs beyond Sprache's.</summary>
/// <remarks>
/// A rule either declines at its first token or is committed: what it needs after that is <see cref="Expected"/>, which throws. So nothing
/// is parsed twice, and an error is worded at the very token where it lies.
/// </remarks>
internal static class Terminals
{
    /// <summary>Consumes nothing, and yields the place.</summary>
    public static readonly Parser<TokenInput> Here = input => Result.Success((TokenInput)input, input);

    public static readonly Parser<NameSyntax> Name = Sign(TokenKind.Name).Select(token => (NameSyntax)token.Atom!);

    public static Parser<Token> Sign(TokenKind kind) => TokenWhere(at => at.Token.Kind == kind);

    public static Parser<Token> TokenWhere(Func<TokenInput, bool> fits) => input =>
        fits((TokenInput)input) ? Result.Success(((TokenInput)input).Token, input.Advance()) : Result.Failure<Token>(input, "", []);

    /// <summary>The parser where the tokens ahead fit; elsewhere it declines.</summary>
    public static Parser<T> When<T>(this Parser<T> parser, Func<TokenInput, bool> fits) => input =>
        fits((TokenInput)input) ? parser(input) : Result.Failure<T>(input, "", []);

    /// <summary>Lets the tokens ahead pick the rule; null declines. Being lazy, it also lets rules refer to each other.</summary>
    public static Parser<T> Choose<T>(Func<TokenInput, Parser<T>?> pick) => input =>
        pick((TokenInput)input)?.Invoke(input) ?? Result.Failure<T>(input, "", []);

    public static Parser<T?> OrNull<T>(this Parser<T> parser)
        where T : class => input => parser(input) is { WasSuccessful: true } result ? result : Result.Success<T?>(null, input);

    public static Parser<T> OrThrow<T>(this Parser<T> parser, Func<TokenInput, ScriptException> error) => input =>
        parser(input) is { WasSuccessful: true } result ? result : throw error((TokenInput)input);

    public static Parser<T> Expected<T>(this Parser<T> parser, string what, string? hint = null) =>
        parser.OrThrow(at => SyntaxErrors.Unexpected(at, what, hint));

    /// <summary>One level deeper. All recursion passes through here, since a stack overflow cannot be caught.</summary>
    public static Parser<T> Nested<T>(Func<Parser<T>> rule) => input =>
    {
        var at = (TokenInput)input;
        if (at.Depth > Limits.Nesting || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw SyntaxErrors.TooDeep(at.Token.Span);
        var result = rule()(at.Moved(0, deeper: 1));
        return result.WasSuccessful ? Result.Success(result.Value, ((TokenInput)result.Remainder).Moved(0, deeper: -1)) : result;
    };

    /// <summary>One or more, with commas between.</summary>
    public static Parser<List<T>> CommaSeparated<T>(this Parser<T> item, string what)
    {
        var required = item.Expected(what);
        var others = Sign(TokenKind.Comma).Then(_ => required).Many();
        return from first in item from rest in others select (List<T>)[first, .. rest];
    }
}
