namespace ReliabilityDsl.Model;

/// <summary>The sets into which links join variables.</summary>
internal sealed class VariableSets
{
    private readonly Dictionary<RandomVariable, List<RandomVariable>> sets = [];

    public VariableSets(IEnumerable<Link> links)
    {
        foreach (var link in links)
        {
            var a = SetOf(link.A);
            var b = SetOf(link.B);
            if (a == b)
                continue;
            var (large, small) = a.Count >= b.Count ? (a, b) : (b, a);
            large.AddRange(small);
            foreach (var variable in small)
                sets[variable] = large;
        }
    }

    /// <summary>How many sets there are among the variables met so far.</summary>
    public int Count => sets.Values.Distinct().Count();

    /// <summary>One member that stands for the whole set.</summary>
    public RandomVariable Leader(RandomVariable variable) => SetOf(variable)[0];

    public IReadOnlyList<RandomVariable> Members(RandomVariable variable) => SetOf(variable);

    private List<RandomVariable> SetOf(RandomVariable variable) =>
        sets.TryGetValue(variable, out var set) ? set : sets[variable] = [variable];
}
