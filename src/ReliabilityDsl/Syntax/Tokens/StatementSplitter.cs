namespace ReliabilityDsl.Syntax.Tokens;

/// <summary>Finds where each statement starts, from layout alone, so that an error in one never hides the next.</summary>
internal static class StatementSplitter
{
    public static IEnumerable<List<Token>> Split(List<Token> tokens)
    {
        var start = 0;
        var depth = 0;
        for (var i = 0; i < tokens.Count; i++)
        {
            var token = tokens[i];
            if (i > start && token.StartsLine && token.Indent <= tokens[start].Indent && StartsStatement(tokens, i, depth))
            {
                yield return tokens[start..i];
                start = i;
                depth = 0;
            }

            if (token.Opens)
                depth++;
            else if (token.Closes)
                depth = Math.Max(0, depth - 1);
        }

        if (start < tokens.Count)
            yield return tokens[start..];
    }

    /// <summary>Whether the token can only be the first of a statement. Such a one ends even a statement with a bracket open.</summary>
    public static bool IsOpening(List<Token> tokens, int at) =>
        tokens[at].Kind is TokenKind.Let or TokenKind.Load
        || (tokens[at].Word is "print" or "check" or "corr" or "copula"
            && at + 1 < tokens.Count && tokens[at + 1] is { StartsOperand: true, StartsLine: false });

    private static bool StartsStatement(List<Token> tokens, int at, int depth)
    {
        var before = tokens[at - 1];
        var complete = depth == 0 && (before.EndsValue || before.Kind is TokenKind.Semicolon or TokenKind.Fault);
        var continues = tokens[at].Kind is TokenKind.Pipe or TokenKind.Then or TokenKind.Elif or TokenKind.Else;
        return IsOpening(tokens, at) || (complete && !continues);
    }
}
