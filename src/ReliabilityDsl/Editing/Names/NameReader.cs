using ReliabilityDsl.Syntax;
using ReliabilityDsl.Syntax.Tokens;

namespace ReliabilityDsl.Editing.Names;

/// <summary>
/// Finds the role of each name in one statement, and the local names that it sees. It reads tokens and not syntax, because the
/// statement that is being typed seldom parses.
/// </summary>
/// <param name="tokens">The statement after layout, so ending with <see cref="TokenKind.End"/>.</param>
/// <param name="index">Is told of each name.</param>
internal sealed partial class NameReader(List<Token> tokens, NameIndex index)
{
    private readonly List<Construct> open = [];
    private int at;

    // The name that the token before is, if it is one.
    private Occurrence? last;

    private Construct Inner => open[^1];

    private Token Current => Peek(0);

    private bool FollowsValue => at > 0 && Peek(-1).EndsValue && last?.Role != NameRole.Keyword;

    private bool StartsItem => Inner.Kind is ConstructKind.Arguments or ConstructKind.Record
        && (Peek(-1) is { Opens: true } or { Kind: TokenKind.Comma or TokenKind.Semicolon or TokenKind.Break }
            || last?.Role == NameRole.Keyword);

    /// <summary>Returns the top-level names that the statement defines.</summary>
    public List<Declaration> Read()
    {
        var lacksItsLet = Current.Word is not null && Peek(1).Kind is TokenKind.Equal or TokenKind.Tilde;
        open.Add(new(ConstructKind.Statement, null, null));
        if (Current.Kind == TokenKind.Let || lacksItsLet)
            Definition(ConstructKind.Statement);
        var statement = Inner;
        while (Current.Kind != TokenKind.End)
            Step();
        foreach (var name in statement.Defines)
            name.Extent = tokens[0].Span.To(Current.Span);
        return statement.Defines;
    }

    private Token Peek(int ahead) => tokens[Math.Clamp(at + ahead, 0, tokens.Count - 1)];

    private void Step()
    {
        index.Cancellation.ThrowIfCancellationRequested();
        var token = Current;
        switch (token.Kind)
        {
            case TokenKind.Let:
                Definition(ConstructKind.Local);
                return;
            case TokenKind.Fun:
                Lambda();
                return;
            case TokenKind.For:
                Comprehension();
                return;
            case TokenKind.Name:
                last = Name();
                at++;
                return;
        }

        if (token.Opens)
            OpenBracket();
        else if (token.Atom is not null)
            Literal();
        else if (token.Closes)
            Leave(construct => construct.IsBracket);
        else if (token.Kind != TokenKind.Dot)
            Punctuation();
        if (token.Kind != TokenKind.Dot)
            last = null;
        at++;
    }

    private Occurrence Name()
    {
        if (at > 0 && Peek(-1).Kind == TokenKind.Dot)
            return Field();
        if (StartsItem && Peek(1).Kind == TokenKind.Equal)
            return Inner.Kind == ConstructKind.Record ? Entry() : ArgumentName();
        var opensStatement = at == 0
            && (Current.Word is "print" or "check" || (Current.Word is "corr" or "copula" && Peek(1).StartsOperand));
        if (opensStatement || (Current.Word == "with" && Peek(-2).Kind == TokenKind.OpenCurly))
            return Keyword();

        StartOperand();
        var use = Note(NameRole.Use);
        if (Inner.Operands == 1)
            Inner.Head = use;
        if (Inner.Owner is { } owner)
        {
            owner.Analysis = use.Builtin?.Analysis ?? owner.Analysis;
            owner.Original = at == Inner.ValueStart ? use : null;
        }

        return use;
    }

    private Occurrence Keyword()
    {
        if (Inner.Kind == ConstructKind.Record)
        {
            Inner.Original = last;
            Inner.RecordOwner?.Original = last;
        }

        Inner.Head = null;
        return Note(NameRole.Keyword);
    }

    private Occurrence Field()
    {
        var dot = Peek(-1).Span;
        var start = Inner.Operands > 0 ? Inner.OperandStart : dot.Start;
        var field = index.Add(new(Current.Span, Current.Word!, NameRole.Field)
        {
            Call = Inner.InnermostCall,
            Target = last,
            TargetSpan = new(dot.Source, start, dot.Start - start),
        });
        if (Inner.Operands == 1)
            Inner.Head = field;
        if (Inner is { Owner: { } owner, Operands: 1 })
        {
            owner.Analysis = null;
            owner.Original = owner.Original is null ? null : field;
        }

        return field;
    }

    private Occurrence ArgumentName()
    {
        Inner.Call?.Named.Add(Current.Word!);
        Inner.Call = Inner.Call is null ? null : Inner.Call with { Argument = Current.Word };
        return Note(NameRole.ArgumentName);
    }

    private Occurrence Entry()
    {
        var entry = Note(NameRole.Entry);
        Inner.Owner = null;
        if (Inner.Original is not null)
            return entry;
        entry.Declaration = new(entry.Span, entry.Name, NameKind.Field) { Siblings = Inner.Defines };
        Inner.Defines.Add(entry.Declaration);
        Inner.RecordOwner?.Entries.Add(entry.Declaration);
        Inner.Owner = entry.Declaration;
        Inner.ValueStart = at + 2;
        return entry;
    }

    private void Literal()
    {
        StartOperand();
        if (Current.Atom is StringSyntax text)
            index.Add(new(text.Span, text.Value, NameRole.Quoted) { Call = Inner.InnermostCall });
    }

    private Occurrence Note(NameRole role) => index.Add(new(Current.Span, Current.Word!, role)
    {
        Locals = Inner.Locals,
        Call = Inner.InnermostCall,
        StartsItem = StartsItem,
        FollowsPipe = Peek(-1).Kind == TokenKind.Pipe,
        Target = StartsItem ? Inner.Original : null,
    });

    private void StartOperand()
    {
        if (!FollowsValue)
        {
            Inner.Operands = 0;
            Inner.Head = null;
        }

        Inner.Operands++;
        Inner.OperandStart = Current.Span.Start;
    }

    private void OpenBracket()
    {
        var isSuffix = (FollowsValue && Current is { Touches: true, Kind: not TokenKind.OpenCurly }) || Peek(-1).Kind == TokenKind.Dot;
        var isDependence = at == 1 && last is { Role: NameRole.Keyword, Name: "corr" or "copula" };
        var isCall = Current.Kind == TokenKind.OpenRound && (FollowsValue || isDependence);
        var callee = (isSuffix || isDependence ? last : null) ?? Inner.Head;
        var outer = isSuffix ? Inner.InnermostCall : Inner.Call;
        var position = isSuffix || isDependence ? 0 : Inner.Operands - 1;
        if (!isSuffix)
            StartOperand();

        var owner = at == Inner.ValueStart ? Inner.Owner : null;
        Inner.Owner?.Original = null;
        if (isCall)
            open.Add(new(ConstructKind.Arguments, Inner.Locals, callee is null ? null : new(callee, position, outer)));
        else if (Current.Kind == TokenKind.OpenCurly)
            open.Add(new(ConstructKind.Record, Inner.Locals, Inner.InnermostCall) { RecordOwner = owner });
        else
            open.Add(new(ConstructKind.Brackets, Inner.Locals, Inner.InnermostCall));
    }
}
