using ReliabilityDsl.Reporting.Outline;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace ReliabilityDsl.Cli.Output;

/// <summary>A terminal window, through Spectre.Console, which knows what it can show and honours NO_COLOR.</summary>
internal sealed class Screen(TextWriter writer)
{
    public IAnsiConsole Console { get; } =
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new Window(writer), Interactive = InteractionSupport.Yes });

    public int Width => Console.Profile.Width;

    public bool CanRedraw => Console.Profile.Capabilities.Ansi && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private bool HasColour => CanRedraw && Environment.GetEnvironmentVariable("NO_COLOR") is null or "";

    /// <summary>How many cells the text fills: two for a Chinese character, none for an accent.</summary>
    public static int CellsOf(string text) => text.GetCellWidth();

    public void Write(string text, Tone tone)
    {
        if (HasColour)
            Console.Write(new Unwrapped(new Segment(text, StyleOf(tone))));
        else
            writer.Write(text);
    }

    public void Clear()
    {
        if (CanRedraw)
            Console.Clear();
    }

    private static Style StyleOf(Tone tone) => tone switch
    {
        Tone.Strong => new Style(decoration: Decoration.Bold),
        Tone.Quiet => new Style(decoration: Decoration.Dim),
        Tone.Accent => new Style(Color.Teal),
        Tone.Title => new Style(Color.Teal, decoration: Decoration.Bold),
        Tone.Good => new Style(Color.Green),
        Tone.Doubt => new Style(Color.Olive),
        Tone.Bad => new Style(Color.Red, decoration: Decoration.Bold),
        _ => Style.Plain,
    };

    private sealed class Unwrapped(Segment segment) : Renderable
    {
        protected override IEnumerable<Segment> Render(RenderOptions options, int maxWidth) => [segment];
    }

    private sealed class Window(TextWriter writer) : IAnsiConsoleOutput
    {
        public TextWriter Writer => writer;

        public bool IsTerminal => true;

        public int Width => Measure(() => System.Console.WindowWidth, 100);

        public int Height => Measure(() => System.Console.WindowHeight, 24);

        public void SetEncoding(System.Text.Encoding encoding)
        {
            // The host has made it UTF-8 already.
        }

        private static int Measure(Func<int> size, int otherwise)
        {
            try
            {
                return size() is > 0 and var known ? known : otherwise;
            }
            catch (IOException)
            {
                return otherwise;
            }
        }
    }
}
