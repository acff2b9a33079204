using ReliabilityDsl.Syntax.Tokens;

namespace ReliabilityDsl.Editing.Names;

// Where names are defined, and how far each is seen.
internal sealed partial class NameReader
{
    private void Definition(ConstructKind kind)
    {
        if (Current.Kind == TokenKind.Let)
            at++;
        if (Current.Word is "rec" or "mutable" && Peek(1).Word is not null)
            at++;
        var names = Names(NameKind.Value);
        var parameters = names.Count == 1 ? Parameters() : [];
        foreach (var name in names)
        {
            name.IsTopLevel = kind == ConstructKind.Statement;
            name.Parameters.AddRange(parameters);
            if (parameters.Count > 0)
                name.Kind = NameKind.Function;
            else if (Current.Kind is TokenKind.Tilde or TokenKind.OpenSquare)
                name.Kind = NameKind.Variable;
        }

        var owner = names is [{ Kind: NameKind.Value } only] ? only : null;
        open.Add(new(kind, WithLocals(parameters), Inner.Call) { Defines = names, Owner = owner, ValueStart = at + 1 });
    }

    private void Lambda()
    {
        var owner = at == Inner.ValueStart ? Inner.Owner : null;
        at++;
        var parameters = Parameters();
        if (owner is { Kind: NameKind.Value })
            owner.Kind = NameKind.Function;
        owner?.Parameters.AddRange(parameters);
        if (Current.Kind == TokenKind.Arrow)
            at++;
        open.Add(new(ConstructKind.Body, WithLocals(parameters), Inner.Call));
    }

    private void Comprehension()
    {
        at++;
        var names = Names(NameKind.Parameter);
        if (Current.Kind == TokenKind.In)
            at++;
        open.Add(new(ConstructKind.Source, Inner.Locals, Inner.Call) { Defines = names });
    }

    // a, or a, b, or (a, b)
    private List<Declaration> Names(NameKind kind)
    {
        var names = new List<Declaration>();
        var isBracketed = Skip(TokenKind.OpenRound);
        do
        {
            if (Current.Word is not null)
                names.Add(Declare(kind));
        }
        while (Skip(TokenKind.Comma));

        if (isBracketed)
            Skip(TokenKind.CloseRound);
        names.ForEach(name => name.Siblings = names);
        return names;
    }

    // x y, or (x, y), or both
    private List<Declaration> Parameters()
    {
        var parameters = new List<Declaration>();
        while (Current.Kind is TokenKind.Name or TokenKind.OpenRound)
            parameters.AddRange(Names(NameKind.Parameter));
        parameters.ForEach(name => name.Siblings = parameters);
        last = null;
        return parameters;
    }

    private Declaration Declare(NameKind kind)
    {
        var declaration = new Declaration(Current.Span, Current.Word!, kind);
        index.Add(new(Current.Span, Current.Word!, NameRole.Definition) { Declaration = declaration });
        at++;
        return declaration;
    }

    private bool Skip(TokenKind kind)
    {
        var isThere = Current.Kind == kind;
        at += isThere ? 1 : 0;
        return isThere;
    }

    private Declaration? WithLocals(List<Declaration> names)
    {
        var locals = Inner.Locals;
        foreach (var name in names)
        {
            name.Outer = locals;
            locals = name;
        }

        return locals;
    }

    private void Punctuation()
    {
        switch (Current.Kind)
        {
            case TokenKind.If:
                Enter(ConstructKind.Choice, []);
                break;
            case TokenKind.Then or TokenKind.Elif or TokenKind.Else when Leave(ConstructKind.Choice) is not null:
                Enter(Current.Kind == TokenKind.Else ? ConstructKind.Body : ConstructKind.Choice, []);
                break;
            case TokenKind.Arrow or TokenKind.Do when Leave(ConstructKind.Source) is { } source:
                Enter(ConstructKind.Body, source.Defines);
                break;
            case TokenKind.Break or TokenKind.In when Leave(ConstructKind.Local) is { } local:
                Enter(ConstructKind.Body, local.Defines);
                break;
            case TokenKind.Comma or TokenKind.Semicolon or TokenKind.Break:
                NextItem();
                break;
        }

        Inner.Head = null;
        Inner.Operands = 0;
    }

    private void Enter(ConstructKind kind, List<Declaration> names) => open.Add(new(kind, WithLocals(names), Inner.Call));

    private void NextItem()
    {
        while (Inner.Kind is ConstructKind.Body or ConstructKind.Choice or ConstructKind.Source)
            open.RemoveAt(open.Count - 1);
        if (Inner is { Kind: ConstructKind.Arguments, Call: { } call })
            Inner.Call = call with { Position = call.Position + (call.Argument is null ? 1 : 0), Argument = null };
        Inner.Owner = null;
    }

    private Construct? Leave(ConstructKind kind) => Leave(construct => construct.Kind == kind);

    /// <summary>Leaves the innermost construct of a kind, with all that is open in it. It never looks past a bracket.</summary>
    private Construct? Leave(Predicate<Construct> isSought)
    {
        var depth = open.FindLastIndex(construct => isSought(construct) || construct.IsBracket);
        if (depth < 0 || !isSought(open[depth]))
            return null;
        var left = open[depth];
        open.RemoveRange(depth, open.Count - depth);
        return left;
    }
}
