using ReliabilityDsl.Compilation;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Model;

/// <summary>A number or a condition over the variables, as the script wrote it.</summary>
/// <param name="Node">Its graph in SI, over symbols that are variables; for a condition, its margin.</param>
/// <param name="Name">Its name in the script, or its text.</param>
/// <param name="Unit">The unit to show it in.</param>
/// <param name="IsCondition">Whether it is a condition or a system rather than a number.</param>
internal sealed record Quantity(Node Node, string Name, Unit Unit, bool IsCondition = false)
{
    /// <summary>What it is conditional on. Only an analysis that overrides <c>ConfigureGiven</c> is ever handed any.</summary>
    public Evidence? Given { get; init; }

    /// <summary>For the subject of <c>lifetime</c>, the variable that stands for the time.</summary>
    public RandomVariable? Time { get; init; }
}

/// <summary>What one analysis works on: its subject, and just the variables and dependence that the subject needs. Immutable.</summary>
internal sealed class Problem
{
    private readonly IReadOnlyDictionary<RandomVariable, Law> replacedLaws;
    private readonly IReadOnlyList<RandomVariable> beside;
    private ScalarProgram? physicalMap;
    private ScalarProgram? scoreMap;

    public Problem(Quantity subject, IReadOnlyList<Link> links)
        : this([subject], links)
    {
    }

    public Problem(
        IReadOnlyList<Quantity> quantities,
        IReadOnlyList<Link> links,
        IReadOnlyDictionary<RandomVariable, Law>? replacedLaws = null,
        PosteriorMap? map = null,
        IReadOnlyList<RandomVariable>? beside = null,
        CancellationToken cancellation = default)
    {
        this.beside = beside ?? [];
        Map = map;
        this.replacedLaws = replacedLaws ?? new Dictionary<RandomVariable, Law>();
        AsWritten = quantities;
        Quantities = quantities;
        Space = new StandardSpace(beside is null ? Roots : Roots.Concat(beside.Select(new GraphBuilder().Symbol)), links, LawOf, map);
        if (Space.Named.Any(variable => variable.Process is not null))
        {
            var discretisation = new Discretisation(Roots, Space, LawOf, cancellation);
            var laws = new Dictionary<RandomVariable, Law>(this.replacedLaws);
            foreach (var variable in Space.Named.Where(variable => LawOf(variable).Operands.Any(FunctionReading.IsIn)))
                laws[variable] = LawOf(variable).On(discretisation.Images(LawOf(variable).Operands));
            this.replacedLaws = laws;
            var images = discretisation.Images([.. quantities.Select(quantity => quantity.Node)]);
            var given = Given?.On(discretisation.Images);
            Quantities = [.. quantities.Zip(images, (quantity, image) => quantity with { Node = image, Given = given })];
            Space = new StandardSpace(Roots, links, LawOf);
        }

        Names = [.. Variables.Select(variable => variable.Name)];
        LimitState = new LimitState(Space.Express([Subject.Node])[0], Dimension);
    }

    /// <summary>The limit state; for <c>simulate</c>, the first of the quantities.</summary>
    public Quantity Subject => Quantities[0];

    public IReadOnlyList<Quantity> Quantities { get; }

    /// <summary>The quantities before their random functions were replaced by variables.</summary>
    public IReadOnlyList<Quantity> AsWritten { get; }

    /// <summary>The random functions that are read at constant positions.</summary>
    public IEnumerable<ExpandedField> Expansions => Variables.Select(variable => variable.ModeOf).OfType<ExpandedField>().Distinct();

    /// <summary>The coordinates of each declared variable: its own, or all the modes of a random function.</summary>
    public IEnumerable<IGrouping<string, int>> Wholes =>
        Enumerable.Range(0, Dimension).GroupBy(i => RandomVariable.WholeOf(Names[i]));

    /// <summary>What the quantities are conditional on. <see cref="Space"/> and <see cref="LimitState"/> are still the prior's.</summary>
    public Evidence? Given => Subject.Given;

    /// <summary>The subject's name with its evidence, which tells one question from another.</summary>
    public string Title => Given is null ? Subject.Name : $"{Subject.Name} given {Given.Name}";

    /// <summary>The graphs of the quantities and of the evidence.</summary>
    public IEnumerable<Node> Roots => Quantities.Select(quantity => quantity.Node).Concat(Given?.Roots ?? []);

    /// <summary>The change of coordinates that comes before the variables' own maps, if there is one.</summary>
    public PosteriorMap? Map { get; }

    public StandardSpace Space { get; }

    public LimitState LimitState { get; }

    /// <summary>One for each coordinate of standard normal space. There may be none.</summary>
    public IReadOnlyList<RandomVariable> Variables => Space.Variables;

    public IReadOnlyList<string> Names { get; }

    public int Dimension => Variables.Count;

    /// <summary>The distribution that a variable has in this problem.</summary>
    public Law LawOf(RandomVariable variable) => replacedLaws.GetValueOrDefault(variable) ?? variable.Law;

    /// <summary>The variables' values in SI at u.</summary>
    public double[] ToPhysical(ReadOnlySpan<double> u) => (physicalMap ??= new ScalarProgram(Space.Physical, Dimension)).EvaluateAll(u);

    /// <summary>The variables' standard normal scores at u.</summary>
    public double[] ToScores(ReadOnlySpan<double> u) => (scoreMap ??= new ScalarProgram(Space.Scores, Dimension)).EvaluateAll(u);

    /// <summary>Each variable's coordinate at a point, as it would be without the <see cref="Map"/>.</summary>
    public Dictionary<RandomVariable, double> PriorCoordinates(double[] point)
    {
        var coordinates = Variables.Zip(point).ToDictionary();
        Map?.Apply(coordinates);
        return coordinates;
    }

    /// <summary>Other quantities of this model, with some variables <paramref name="beside"/> those that they need.</summary>
    public Problem Asking(IReadOnlyList<Quantity> quantities, PosteriorMap? map, IReadOnlyList<RandomVariable> beside) =>
        new(quantities, Space.Links, replacedLaws, map, beside);

    /// <summary>Plain numbers, keyed by variable.</summary>
    public NamedValues Keyed(IReadOnlyList<double> values) => new(Names, values);

    /// <summary>A share for each coordinate, keyed by declared variable: a function's modes, or a fit's scores, are added up.</summary>
    public NamedValues Shares(IReadOnlyList<double> shares) => Names.All(name => RandomVariable.WholeOf(name) == name) ? Keyed(shares)
        : new([.. Wholes.Select(whole => whole.Key)], [.. Wholes.Select(whole => whole.Sum(i => shares[i]))]);

    /// <summary>Values of the variables, given in SI, in the variables' own units.</summary>
    public NamedValues InOwnUnits(IReadOnlyList<double> values)
    {
        var units = new Unit[Dimension];
        var converted = new double[Dimension];
        for (var i = 0; i < units.Length; i++)
        {
            units[i] = Variables[i].Unit;
            converted[i] = units[i].FromSI(values[i]);
        }

        return new(Names, converted, units);
    }

    /// <summary>For a message: "X = -0.31 and Y = 12 kN".</summary>
    public string DescribePoint(ReadOnlySpan<double> u)
    {
        var point = InOwnUnits(ToPhysical(u));
        return Words.List(
            point.Select(entry => $"{entry.Key} = {Words.Number(entry.Value, 4)} {point.UnitOf(entry.Key)}".TrimEnd()), most: 8);
    }

    /// <summary>
    /// This problem with other distributions for some variables. Stated correlations are kept, so the normal ones are found again.
    /// A variable given a constant leaves standard normal space, and its links go with it.
    /// </summary>
    public Problem With(params IEnumerable<(RandomVariable Variable, Distribution Distribution)> changes)
    {
        var laws = new Dictionary<RandomVariable, Law>(replacedLaws);
        var changed = new HashSet<RandomVariable>();
        foreach (var (variable, distribution) in changes)
        {
            laws[variable] = new FixedLaw(distribution);
            changed.Add(variable);
        }

        return new Problem(Quantities, [.. Space.Links.Select(Refit)], laws, Map, beside);

        Link Refit(Link link) =>
            (link as CorrelationLink)?.Refitted(variable => laws.GetValueOrDefault(variable, variable.Law), changed) ?? link;
    }

    /// <summary>This problem with each function in its graphs that has a <paramref name="replacement"/> replaced by it.</summary>
    public Problem WithFunctions(Func<GraphFunction, GraphFunction?> replacement)
    {
        var conditional = Variables.Where(variable => LawOf(variable).Operands.Length > 0).ToList();
        var roots = Roots.Concat(conditional.SelectMany(variable => LawOf(variable).Operands));
        var graph = new GraphBuilder();
        var images = new Dictionary<Node, Node>();
        foreach (var node in GraphWalk.InOrder(roots))
        {
            var function = node.Op == Op.Call ? replacement(node.Function) : null;
            if (function is null && !Array.Exists(node.Operands, images.ContainsKey))
                continue;
            var operands = Array.ConvertAll(node.Operands, Image);
            graph.Span = node.Span;
            images[node] = function is null ? graph.Rebuild(node, operands) : graph.Call(function, operands);
        }

        if (images.Count == 0)
            return this;
        var laws = new Dictionary<RandomVariable, Law>(replacedLaws);
        foreach (var variable in conditional.Where(variable => Array.Exists(LawOf(variable).Operands, images.ContainsKey)))
            laws[variable] = LawOf(variable).On(Array.ConvertAll(LawOf(variable).Operands, Image));
        var given = Given?.On(nodes => Array.ConvertAll(nodes, Image));
        List<Quantity> quantities = [.. Quantities.Select(quantity => quantity with { Node = Image(quantity.Node), Given = given })];
        return new Problem(quantities, Space.Links, laws, Map, beside);

        Node Image(Node node) => images.GetValueOrDefault(node, node);
    }
}
