namespace ReliabilityDsl.Text;

/// <summary>A stretch of a script. The default value is no place at all.</summary>
internal readonly record struct SourceSpan(SourceText? Source, int Start, int Length)
{
    public int End => Start + Length;

    public int Line => Source?.Locate(Start).Line ?? 0;

    public int Column => Source?.Locate(Start).Column ?? 0;

    public bool IsBuiltIn => Source is { IsBuiltIn: true };

    public string Text => Source?.Text.Substring(Start, Length) ?? "";

    /// <summary>The text on one line and cut short, for quoting in a message.</summary>
    public string Excerpt
    {
        get
        {
            const int Longest = 60;
            var head = Source?.Text.Substring(Start, Math.Min(Length, 4 * Longest)) ?? "";
            var flat = string.Join(' ', head.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            return flat.Length <= Longest ? flat : flat[..(Longest - 1)] + "…";
        }
    }

    /// <summary>The empty span at its start.</summary>
    public SourceSpan Before => new(Source, Start, 0);

    /// <summary>The empty span at its end.</summary>
    public SourceSpan After => new(Source, End, 0);

    /// <summary>From the start of this span to the end of <paramref name="last"/>.</summary>
    public SourceSpan To(SourceSpan last) => new(Source, Start, last.End - Start);
}
