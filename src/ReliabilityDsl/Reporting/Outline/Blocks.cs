using ReliabilityDsl.Results;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>What a piece of text means to the reader; the console and the report each choose how that looks.</summary>
internal enum Tone { Plain, Strong, Quiet, Accent, Title, Good, Doubt, Bad }

/// <summary>A part of a run's description, with its numbers already worded. The console and the HTML report show the same blocks.</summary>
internal abstract record Block;

internal sealed record Section(string Title, IReadOnlyList<Block> Blocks) : Block;

/// <summary>The few figures that the reader came for: "β = 1.8926", "pf = 0.02921".</summary>
internal sealed record Answer(params IReadOnlyList<string> Figures) : Block
{
    /// <summary>How many of the figures are the answer itself; the rest qualify it.</summary>
    public int Leading { get; init; } = 2;

    public static Answer Of(Finding finding) => new([.. finding.Figures, .. finding.Qualifiers]) { Leading = finding.Figures.Count };
}

internal sealed record Prose(string Text, Tone Tone = Tone.Plain) : Block;

/// <summary>Lines that are never wrapped.</summary>
internal sealed record Verbatim(string Text, Tone Tone = Tone.Plain) : Block;

internal sealed record Caution(string Code, string Message) : Block;

/// <summary>How much to show.</summary>
/// <param name="Rows">Longer tables of variables are folded to this many rows.</param>
internal sealed record Detail(int Rows)
{
    public static Detail Console => new(16);

    public static Detail Report => new(60);

    /// <summary>Whether to show the working too.</summary>
    public bool Explain { get; init; }
}
