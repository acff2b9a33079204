using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Calculus;

/// <summary>A function of x may have a kink, a jump, a pole or a peak wherever a reading passes one of some levels.</summary>
/// <param name="Reading">Over input 0 (x) and the operands.</param>
/// <param name="Levels">Rising; null for all whole numbers.</param>
/// <param name="Course">How the reading changes with x.</param>
internal sealed record Landmark(Node Reading, double[]? Levels, Course Course)
{
    /// <summary>The levels above the smaller of two readings, up to the larger. There may be very many.</summary>
    public IEnumerable<double> LevelsBetween(double a, double b)
    {
        var high = Math.Max(a, b);
        for (var level = LevelAbove(Math.Min(a, b)); level <= high && double.IsFinite(level); level = LevelAbove(level))
            yield return level;
    }

    /// <summary>Whether both readings are numbers with no level strictly between them.</summary>
    public bool IsClearBetween(double a, double b) => LevelAbove(Math.Min(a, b)) >= Math.Max(a, b);

    /// <summary>How fast the place moves as an input changes: −r_θ/r_x, or 0 where the reading is level.</summary>
    public Node Velocity(GraphBuilder graph, int input)
    {
        var slope = graph.Slope(Reading, 0);
        var inverse = graph.Select(graph.Negate(graph.Apply(Op.Abs, slope)), graph.Divide(graph.Constant(-1), slope), graph.Constant(0));
        return graph.Apply(Op.Scale, graph.Slope(Reading, input), inverse);
    }

    private double LevelAbove(double reading)
    {
        if (Levels is null)
            return Math.Floor(Math.Max(reading, double.MinValue)) + 1;
        if (Levels is [var only])
            return only > reading ? only : double.PositiveInfinity;
        var found = Array.BinarySearch(Levels, reading);
        var next = found >= 0 ? found + 1 : ~found;
        return next < Levels.Length ? Levels[next] : double.PositiveInfinity;
    }
}

/// <summary>How the reading of a <see cref="Landmark"/> changes with x.</summary>
internal enum Course
{
    /// <summary>It is a + b·x.</summary>
    Straight,

    /// <summary>It only rises or only falls between the places of the landmarks before it.</summary>
    Monotone,

    /// <summary>Nothing is known, so it must be scanned.</summary>
    Winding,
}

/// <summary>A <see cref="GraphFunction"/> that tells an integral where to look, as its first operand changes.</summary>
internal interface IHasLandmarks
{
    /// <summary>The values of the first operand at which it may jump or kink.</summary>
    Node[] Edges(GraphBuilder graph, Node call);

    /// <summary>A monotone function that changes quickly wherever this one has a peak or a step; null if there is none.</summary>
    Node? Sentinel(GraphBuilder graph, Node call);
}
