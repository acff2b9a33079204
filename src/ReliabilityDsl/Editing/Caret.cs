using ReliabilityDsl.Editing.Names;
using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing;

/// <summary>Where the user is typing. The script is read as if one more letter stood there, which shows what may be written.</summary>
internal sealed class Caret
{
    private const string Letter = "_";

    public Caret(EditedScript script, SourceSpan place)
    {
        Script = script;
        Place = place;
        var source = place.Source!;
        var typed = new SourceText(source.Text.Insert(place.Start, Letter), source.Name, source.Directory);
        Names = NameIndex.Of([.. script.Sources.Select(each => each == source ? typed : each)], script.Builtins, script.Cancellation);
        var letter = new SourceSpan(typed, place.Start, Letter.Length);
        Token = Names.TokenAt(letter);
        Name = Token is null ? null : Names.Within(Token.Span).FirstOrDefault();
        TokenBefore = Token is { Touches: true } ? Names.TokenAt(letter with { Start = Token.Span.Start - 1 }) : null;
    }

    public EditedScript Script { get; }

    public SourceSpan Place { get; }

    /// <summary>The names of the script with that letter in it.</summary>
    public NameIndex Names { get; }

    /// <summary>Null in a comment.</summary>
    public Token? Token { get; }

    /// <summary>The token that touches this one from the left.</summary>
    public Token? TokenBefore { get; }

    public Occurrence? Name { get; }

    public string LineSoFar => Place.Source!.Line(Place.Line)[..(Place.Column - 1)];

    /// <summary>The word that is being typed, in the script as it is.</summary>
    public SourceSpan Word => Name is { Span: var word } ? new(Place.Source, word.Start, word.Length - Letter.Length) : Place;
}
