using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax.Grammar;
using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Syntax;

// The scanner makes tokens, layout cuts them into statements, and this Sprache grammar reads each statement.
// BREAK is a line end that closes a local definition, a list item or a field; "⌒" joins tokens that have no space between them.
//
//   statement   = definition
//               | "let" names [range] "~" expression
//               | ("corr" | "copula") arguments "=" expression
//               | "print" expression {"," expression}
//               | "check" expression
//               | "#load" STRING
//               | expression
//   definition  = "let" (names | NAME parameters) "=" expression
//   names       = NAME {"," NAME} | "(" NAME {"," NAME} ")"
//   parameters  = (NAME | "(" [NAME {"," NAME}] ")")+
//
//   expression  = disjunction {"|>" disjunction}
//   disjunction = conjunction {"||" conjunction}
//   conjunction = negation {"&&" negation}
//   negation    = "not" negation | comparison
//   comparison  = joined {("<" | "<=" | ">" | ">=" | "=" | "==" | "<>" | "!=") joined}
//   joined      = sum {"@" sum}
//   sum         = product {("+" | "-") product}
//   product     = signed {("*" | "/") signed}
//   signed      = ("-" | "+") signed | power
//   power       = application [("^" | "**") signed]
//   application = operand {operand | arguments}
//   operand     = primary {⌒arguments | ⌒list | "." list | "." NAME}
//   arguments   = "(" [argument {"," argument} [","]] ")"
//   argument    = [NAME "="] expression
//
//   primary     = NUMBER [⌒"%"] [⌒"<" unit ">"] | STRING | "true" | "false" | NAME | list | record
//               | "(" expression {"," expression} ")" | "(" OPERATOR ")"
//               | "fun" parameters "->" expression
//               | "if" expression "then" expression {"elif" expression "then" expression} "else" expression
//               | (definition (BREAK | "in"))+ expression
//   list        = "[" [expression {(";" | BREAK) expression} | expression {"," expression}] "]"
//               | "[" bounds "]"
//               | "[" "for" names "in" (expression | bounds) ("->" | "do" ["yield"]) expression "]"
//   record      = "{" [NAME "with"] field {(";" | "," | BREAK) field} "}"
//   field       = NAME "=" expression
//   range       = "[" bounds "]"
//   bounds      = expression ".." expression [".." expression]
//
//   unit        = ["/"] factor+ {("*" | "/") factor+}
//   factor      = (SYMBOL | "1" | "(" unit ")") ["^" (NUMBER | "(" NUMBER ["/" NUMBER] ")") | SUPERSCRIPT]

/// <summary>Turns text into positioned syntax.</summary>
internal static class ScriptParser
{
    /// <summary>Reads every statement. One with an error becomes a <see cref="BrokenSyntax"/>, and the next is tried.</summary>
    public static ScriptSyntax Parse(SourceText source)
    {
        var statements = new List<StatementSyntax>();
        var diagnostics = new List<Diagnostic>();
        foreach (var tokens in StatementSplitter.Split(Scanner.Scan(source)))
        {
            if (tokens.TrueForAll(token => token.Kind == TokenKind.Semicolon))
                continue;
            try
            {
                if (statements.Count > 0 && LooksLikeContinuation(tokens))
                    throw LayoutErrors.LeadingOperator(tokens[0]);
                statements.Add(Statements.Statement(Start(tokens)).Value);
            }
            catch (ScriptException error)
            {
                diagnostics.Add(error.Diagnostic);
                statements.Add(new BrokenSyntax(tokens[0].Span.To(tokens[^1].Span), NamesDefinedBy(tokens)));
                if (diagnostics.Count > Limits.Errors)
                    break;
            }
        }

        return new ScriptSyntax(source, statements, diagnostics);
    }

    /// <summary>Reads one value, such as that of <c>--set</c>.</summary>
    /// <exception cref="ScriptException">The text is not one expression.</exception>
    public static ExpressionSyntax ParseExpression(SourceText source)
    {
        var tokens = Scanner.Scan(source);
        if (tokens.Count == 0)
            throw SyntaxErrors.NoValue(new(source, 0, 0));
        return Statements.Whole(Expressions.Value)(Start(tokens)).Value;
    }

    /// <summary>Whether the text stops inside a bracket or after an operator, so that a prompt should ask for another line.</summary>
    public static bool IsUnfinished(SourceText source)
    {
        var tokens = Scanner.Scan(source);
        var open = tokens.Count(token => token.Opens) - tokens.Count(token => token.Closes);
        return tokens is [.., var last] && !tokens.Exists(token => token.Fault is not null)
            && (open > 0 || !(last.EndsValue || last.Kind == TokenKind.Semicolon));
    }

    private static TokenInput Start(List<Token> tokens) => new(Layout.Apply(tokens), 0, 0);

    // An unindented "- S" under "let g = R" would otherwise be a statement of its own, and g silently wrong. "-g |> form" is one.
    private static bool LooksLikeContinuation(List<Token> tokens) =>
        tokens[0].IsOperator
            && !(tokens is [{ IsSign: true }, { Touches: true }, ..] && tokens.Exists(token => token.Kind == TokenKind.Pipe));

    // The names after each "let" that starts a line, or the name that a definition without its "let" starts with.
    private static List<NameSyntax> NamesDefinedBy(List<Token> tokens)
    {
        var names = new List<NameSyntax>();
        if (tokens is [{ Atom: NameSyntax bare }, { Kind: TokenKind.Equal or TokenKind.Tilde }, ..])
            names.Add(bare);
        for (var i = 0; i < tokens.Count; i++)
        {
            if (tokens[i].Kind != TokenKind.Let || (i > 0 && !tokens[i - 1].EndsValue && tokens[i - 1].Kind != TokenKind.Semicolon))
                continue;
            for (var at = i + 1; at < tokens.Count && tokens[at].Kind is TokenKind.Name or TokenKind.Comma or TokenKind.OpenRound; at++)
            {
                if (tokens[at].Atom is not NameSyntax { Name: not ("rec" or "mutable") } name)
                    continue;
                names.Add(name);
                if (at + 1 == tokens.Count || tokens[at + 1].Kind != TokenKind.Comma)
                    break;
            }
        }

        return names;
    }
}
