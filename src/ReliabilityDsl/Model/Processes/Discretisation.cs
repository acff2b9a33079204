using ReliabilityDsl.Compilation;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions.Families;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Model.Processes;

/// <summary>
/// Replaces every <see cref="FunctionReading"/> in a problem by ordinary variables, so that no method need know of random functions.
/// The values at constant positions become a map of standard normal modes. A value that moves with the time of <c>lifetime</c> becomes
/// one variable with a <see cref="Motion"/>.
/// </summary>
internal sealed class Discretisation
{
    // The variance that a site may be left without. Its sd of 1e-4 moves the least of thousands of values by under 0.2% of pf at β = 4.
    private const double UsualTolerance = 1e-8;

    // Below this, what is left of a variance is rounding.
    private const double LeastTolerance = 1e-14;

    // The share of a difference's variance that may be left out; and the share at which, at the least tolerance, there is no answer.
    private const double ShareOfDifference = 1e-4;
    private const double UnbearableShare = 1e-2;

    // Positions that differ by less than this part of the farthest one are the same, as 3 × 0.1 and 0.3 are.
    private const double SamePosition = 1e-13;

    private readonly GraphBuilder graph = new();
    private readonly Dictionary<Node, Node> values = [];
    private readonly Law standard = new FixedLaw(new Normal(0, 1));
    private readonly StandardSpace space;
    private readonly Func<RandomVariable, Law> lawOf;
    private readonly CancellationToken cancellation;
    private readonly Node[] roots;

    // Modes come before every declared variable, since a conditional one may depend on them.
    private long order = long.MinValue / 2;

    /// <param name="quantities">The graphs that the problem is about.</param>
    /// <param name="space">Their space, in which each function is still one variable.</param>
    /// <param name="lawOf">Each variable's distribution.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Discretisation(
        IEnumerable<Node> quantities, StandardSpace space, Func<RandomVariable, Law> lawOf, CancellationToken cancellation)
    {
        this.space = space;
        this.lawOf = lawOf;
        this.cancellation = cancellation;
        roots = [.. quantities, .. space.Named.SelectMany(variable => lawOf(variable).Operands)];
        var nodes = GraphWalk.InOrder(roots);
        if (nodes.Find(node => !FunctionReading.Is(node) && Array.Exists(node.Operands, IsFunction)) is { } enclosing)
            throw ProcessErrors.NotConstant(enclosing.Span, NameOf(Array.Find(enclosing.Operands, IsFunction)!), "is not a constant");

        foreach (var readings in nodes.Where(FunctionReading.Is).GroupBy(FunctionReading.FunctionOf).OrderBy(group => group.Key.Order))
            Replace(readings.Key, [.. readings]);

        static bool IsFunction(Node node) => node.Symbol is RandomVariable { Process: not null };

        static string NameOf(Node symbol) => ((RandomVariable)symbol.Symbol!).Name;
    }

    /// <summary>The graphs with their readings replaced.</summary>
    public Node[] Images(IReadOnlyList<Node> nodes) => graph.Substitute(nodes, values.GetValueOrDefault);

    private void Replace(RandomVariable function, List<Node> readings)
    {
        var law = lawOf(function);
        var operands = Images(law.Operands);
        if (readings.Find(reading => reading.Operands.Length != readings[0].Operands.Length) is { } odd)
            throw ProcessErrors.Misread(odd.Span, $"`{function.Name}` is read with different numbers of coordinates.");
        if (readings.Exists(reading => !Array.TrueForAll(FunctionReading.PositionOf(reading), x => x.IsConstant)))
        {
            var moving = new RandomVariable(function.Name, function.Order, law.On(operands), function.Unit, function.Span)
            {
                Motion = MovingReadings.MotionOf(function, readings),
            };
            readings.ForEach(reading => values[reading] = graph.Symbol(moving));
            return;
        }

        var (positions, siteOf) = Distinct(readings);
        var factor = function.Process is RandomField field ? Factor(function, field, positions, siteOf) : null;
        var expanded = new ExpandedField(function, positions, operands, factor);
        graph.Span = function.Span;
        var scores = factor is null
            ? RenewalScores.Of(graph, function, positions, readings[0].Span, () => NewMode(expanded, expanded.Modes.Count))
            : factor.Scores(graph, [.. factor.ModeSites.Select(site => NewMode(expanded, site))]);
        foreach (var reading in readings)
            values[reading] = law.FromNormal(graph, scores[siteOf[reading]], operands);
    }

    // A mode is named after the site where it enters, so two problems whose modes have the same names have the same pivots.
    private Node NewMode(ExpandedField expanded, int site)
    {
        var name = FormattableString.Invariant($"{expanded.Function.Name}#{site + 1}");
        var mode = new RandomVariable(name, order++, standard, Unit.None, expanded.Function.Span) { ModeOf = expanded };
        expanded.Modes.Add(mode);
        return graph.Symbol(mode);
    }

    // The positions in rising order, and which of them each reading has.
    private static (double[][] Positions, Dictionary<Node, int> SiteOf) Distinct(List<Node> readings)
    {
        var axes = Enumerable.Range(1, readings[0].Operands.Length - 1).Select(i => Snapped(readings.Select(r => r[i].Value))).ToList();
        var placed = readings.ConvertAll(reading => (Reading: reading, At: axes.Select((axis, i) => axis[reading[i + 1].Value]).ToArray()));
        placed.Sort((a, b) => a.At.AsSpan().SequenceCompareTo(b.At));
        var positions = new List<double[]>();
        var siteOf = new Dictionary<Node, int>();
        foreach (var (reading, at) in placed)
        {
            if (positions.Count == 0 || !at.SequenceEqual(positions[^1]))
                positions.Add(at);
            siteOf[reading] = positions.Count - 1;
        }

        return ([.. positions], siteOf);
    }

    private static Dictionary<double, double> Snapped(IEnumerable<double> coordinates)
    {
        var rising = coordinates.Order().ToList();
        var reach = SamePosition * rising.Max(Math.Abs);
        var snapped = new Dictionary<double, double>();
        var leader = rising[0];
        foreach (var x in rising)
        {
            leader = x - leader > reach ? x : leader;
            snapped[x] = leader;
        }

        return snapped;
    }

    // The tolerance is tightened until what is left out is small beside every difference that the problem takes.
    private FieldFactor Factor(RandomVariable function, RandomField field, double[][] positions, Dictionary<Node, int> siteOf)
    {
        if (positions.Length > Limits.FieldPositions)
            throw ProcessErrors.TooLarge(function, positions.Length);
        var sites = new Sites(field.Kernel, Array.ConvertAll(positions, field.Scaled));
        Node[]? overScores = null;
        for (var tolerance = UsualTolerance; ;)
        {
            var factor = FieldFactor.Of(sites, tolerance, Invalid, cancellation)
                ?? throw ProcessErrors.TooLarge(function, positions.Length);
            if (factor.ModeSites.Count == sites.Count || lawOf(function).HasAtoms)
                return factor;
            overScores ??= OverScores(function, siteOf);
            var (ratio, span) = Cancelling.Worst(overScores, factor);
            var share = tolerance * ratio * ratio;
            if (share <= ShareOfDifference)
                return factor;
            if (tolerance == LeastTolerance)
                return share <= UnbearableShare ? factor : throw ProcessErrors.LostInRounding(function, span);
            tolerance = Math.Max(LeastTolerance, ShareOfDifference / (ratio * ratio) / 2);
        }

        Exception Invalid() => ProcessErrors.NoCorrelation(function.Span, "at these positions");
    }

    // The graphs as functions of one field's scores, with all else at a typical value.
    private Node[] OverScores(RandomVariable function, Dictionary<Node, int> siteOf)
    {
        var symbols = space.Express([.. space.Named.Select(graph.Symbol)]);
        if (GraphWalk.InOrder(symbols).Exists(node => node.Op == Op.Call && node.Function.IsExpensive))
            return [];
        var dimension = space.Variables.Count;
        var typical = space.Named.Zip(new ScalarProgram(symbols, dimension).EvaluateAll(Vectors.Generic(dimension, 0))).ToDictionary();
        var scratch = new GraphBuilder();
        var law = lawOf(function);
        var operands = scratch.Substitute(law.Operands, Typical);
        return scratch.Substitute(roots, node =>
            siteOf.TryGetValue(node, out var site) ? law.FromNormal(scratch, scratch.Input(site), operands) : Typical(node));

        Node? Typical(Node node) => node.Symbol is RandomVariable variable ? scratch.Constant(typical[variable]) : null;
    }
}
