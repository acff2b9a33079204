using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Syntax;

/// <summary>
/// Reads the JSON of <c>--set-file</c> as the literals that a script would have for the same values. Nothing in it is an expression,
/// so a string stays a string whatever it holds.
/// </summary>
internal ref struct JsonValues
{
    private const string Shape = """Write one object, such as {"a": 55, "loads": {"<kN>": [12.5, 14]}}.""";

    // In a shorter array each number keeps its own place, for messages.
    private const int FewestInColumn = 100;

    private static readonly Code Invalid = new(
        "invalid-set-file",
        "`--set-file` takes one JSON object with a value for each constant that it sets: a finite number, true, false, a string, an " +
        """array for a list, or an object for a record. `{"<kN>": VALUE}` gives a unit to a number, or to all those of an array.""");

    private readonly SourceText source;
    private readonly byte[] bytes;
    private Utf8JsonReader reader;

    // The reader counts bytes and a span counts characters. Both only go forward.
    private int bytesPassed;
    private int charactersPassed;
    private long values;

    private JsonValues(SourceText source)
    {
        this.source = source;
        bytes = Encoding.UTF8.GetBytes(source.Text);
        reader = new(bytes, new() { MaxDepth = Limits.Nesting, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
    }

    /// <summary>Each name with its value, in the file's order.</summary>
    /// <exception cref="ScriptException">The text is not such an object.</exception>
    public static IReadOnlyList<EntrySyntax> Parse(byte[] content, string name)
    {
        if (!TextDecoder.IsUnicode(content))
            throw Invalid.Error(default, $"{name} is not in UTF-8 or UTF-16, so its strings would be a guess.", "Save it as UTF-8.");
        var json = new JsonValues(new SourceText(TextDecoder.Decode(content), name));
        try
        {
            json.reader.Read();
            var whole = json.Value(unit: null);
            json.reader.Read();
            return (whole as RecordSyntax)?.Entries ?? throw Invalid.Error(whole.Span, "This does not say which constants to set.", Shape);
        }
        catch (JsonException fault)
        {
            throw json.Malformed(fault);
        }
    }

    private ExpressionSyntax Value(UnitSyntax? unit)
    {
        var span = Token();
        Count(1, span);
        return reader.TokenType switch
        {
            JsonTokenType.Number => reader.TryGetDouble(out var number) && double.IsFinite(number)
                ? new NumberSyntax(span, number, unit)
                : throw Invalid.Error(span, "This number is too large to compute with."),
            JsonTokenType.StartArray => Column(span, unit) ?? (ExpressionSyntax)List(span, unit),
            JsonTokenType.Null => throw Invalid.Error(span, "null is no value.", "Leave out what is missing."),
            JsonTokenType.StartObject when IsPacked() => Packed(span, unit),
            _ when unit is not null => throw Invalid.Error(span, "Only a number, or an array of numbers, can have a unit."),
            JsonTokenType.StartObject => Object(span),
            JsonTokenType.String => new StringSyntax(span, Text(span)),
            _ => new BooleanSyntax(span, reader.GetBoolean()),
        };
    }

    private void Count(int more, SourceSpan span)
    {
        if ((values += more) > Limits.SetFileValues)
            throw Invalid.Error(span, $"The file is past the limit of {Words.Count(Limits.SetFileValues)} values.");
    }

    // Null, with nothing read, unless the array is long and holds only numbers.
    private NumbersSyntax? Column(SourceSpan start, UnitSyntax? unit)
    {
        var ahead = reader;
        var numbers = new List<double>();
        while (ahead.Read() && ahead.TokenType == JsonTokenType.Number && ahead.TryGetDouble(out var number) && double.IsFinite(number))
        {
            numbers.Add(number);
            if (numbers.Count > Limits.ListLength)
                throw TooLong(start);
        }

        if (ahead.TokenType != JsonTokenType.EndArray || numbers.Count < FewestInColumn)
            return null;
        reader = ahead;
        Count(numbers.Count, start);
        return new(start.To(Token()), [.. numbers], unit);
    }

    private readonly bool IsPacked()
    {
        var ahead = reader;
        return ahead.Read() && ahead.TokenType == JsonTokenType.PropertyName && ahead.ValueSpan.SequenceEqual("$float64"u8);
    }

    // {"$float64": "…"} is the bytes of little-endian doubles in base 64. Decimal digits take many times as long to write and read.
    private ExpressionSyntax Packed(SourceSpan start, UnitSyntax? unit)
    {
        reader.Read();
        reader.Read();
        if (reader.TokenType != JsonTokenType.String || !reader.TryGetBytesFromBase64(out var packed) || packed.Length % sizeof(double) != 0
            || !reader.Read() || reader.TokenType != JsonTokenType.EndObject)
        {
            throw Invalid.Error(start, "`$float64` takes one string: the base 64 of 8 bytes for each number.");
        }

        var span = start.To(Token());
        var numbers = MemoryMarshal.Cast<byte, double>(packed).ToArray();
        if (numbers.Length > Limits.ListLength)
            throw TooLong(start);
        if (Array.FindIndex(numbers, number => !double.IsFinite(number)) is >= 0 and var index)
            throw Invalid.Error(start, $"Number {Words.Count(index + 1)} of these is not finite.", "Leave out what is missing.");
        Count(numbers.Length, start);
        return numbers.Length == 0 ? new ListSyntax(span, []) : new NumbersSyntax(span, numbers, unit);
    }

    private static ScriptException TooLong(SourceSpan start) =>
        Invalid.Error(start, $"The list is past the limit of {Words.Count(Limits.ListLength)} items.");

    private ListSyntax List(SourceSpan start, UnitSyntax? unit)
    {
        var items = new List<ExpressionSyntax>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            items.Add(Value(unit));
        return new(start.To(Token()), items);
    }

    private ExpressionSyntax Object(SourceSpan start)
    {
        var entries = new List<EntrySyntax>();
        var names = new HashSet<string>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var span = Token();
            var name = new NameSyntax(span, Text(span));
            if (!names.Add(name.Name))
                throw Invalid.Error(span, $"{span.Excerpt} is given a value twice.");
            if (names.Count > Limits.SetFileNames)
                throw Invalid.Error(span, $"The object is past the limit of {Words.Count(Limits.SetFileNames)} names.");
            if (entries.Count > 0 && (IsUnit(name) || IsUnit(entries[0].Name)))
                throw Invalid.Error(span, "An object that gives a unit can hold nothing else.", Shape);
            reader.Read();
            entries.Add(new(name, Value(IsUnit(name) ? UnitOf(name) : null)));
        }

        return entries is [var only] && IsUnit(only.Name) ? only.Value : new RecordSyntax(start.To(Token()), null, entries);
    }

    private static bool IsUnit(NameSyntax key) => key.Name.StartsWith('<');

    private static UnitSyntax UnitOf(NameSyntax key)
    {
        var one = new SourceText("1" + key.Name, $"{key.Span.Source!.Name}, line {Words.Count(key.Span.Line)}, unit");
        return ScriptParser.ParseExpression(one) is NumberSyntax { Unit: { } unit }
            ? unit
            : throw Invalid.Error(key.Span, $"{key.Span.Excerpt} is not a unit.", Shape);
    }

    private string Text(SourceSpan span)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Invalid.Error(span, "This string holds half of a Unicode character.");
        }
    }

    private SourceSpan Token()
    {
        const int Quotes = 2;
        var isQuoted = reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName;
        var length = isQuoted ? Encoding.UTF8.GetCharCount(reader.ValueSpan) + Quotes : Math.Max(1, reader.ValueSpan.Length);
        return new(source, CharacterAt((int)reader.TokenStartIndex), length);
    }

    private int CharacterAt(int offset)
    {
        charactersPassed += Encoding.UTF8.GetCharCount(bytes, bytesPassed, offset - bytesPassed);
        bytesPassed = offset;
        return charactersPassed;
    }

    // .NET's own message speaks of the reader's options, and counts lines from 0.
    private readonly ScriptException Malformed(JsonException fault)
    {
        var lineStart = 0;
        for (var line = 0; line < fault.LineNumber; line++)
            lineStart = Array.IndexOf(bytes, (byte)'\n', lineStart) + 1;
        var offset = (int)Math.Min(bytes.Length, lineStart + (fault.BytePositionInLine ?? 0));
        var span = new SourceSpan(source, Math.Min(source.Text.Length, Encoding.UTF8.GetCharCount(bytes, 0, offset)), 0);
        return reader.CurrentDepth >= Limits.Nesting - 1
            ? Invalid.Error(span, $"The values are nested past the limit of {Words.Count(Limits.Nesting)} levels.")
            : bytes.AsSpan(offset) is [(byte)'N', (byte)'a', (byte)'N', ..] or [(byte)'I', (byte)'n', (byte)'f', ..]
            ? Invalid.Error(span, "JSON has finite numbers only.", "Leave out what is missing.")
            : Invalid.Error(span, offset == bytes.Length ? "The JSON ends too soon." : "This is not JSON.", Shape);
    }
}
