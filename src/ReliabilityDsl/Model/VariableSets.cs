namespace ReliabilityDsl.Model;

/// <summary>The sets into which links join variables.</summary>
internal sealed class VariableSets
{
    private readonly Dictionary<RandomVariable, List<RandomVariable>> sets = [];

    public VariableSets(IEnumerable<Link> links)
    {
        foreach (var link in links)
        {
            var variables = link.Variables;
            for (var i = 1; i < variables.Count; i++)
                Join(variables[0], variables[i]);
        }
    }

    public void Join(RandomVariable first, RandomVariable second)
    {
        var a = SetOf(first);
        var b = SetOf(second);
        if (a == b)
            return;
        var large = a.Count >= b.Count ? a : b;
        var small = large == a ? b : a;
        large.AddRange(small);
        foreach (var variable in small)
            sets[variable] = large;
    }

    public IReadOnlyList<RandomVariable> Members(RandomVariable variable) => SetOf(variable);

    private List<RandomVariable> SetOf(RandomVariable variable) =>
        sets.TryGetValue(variable, out var set) ? set : sets[variable] = [variable];
}
