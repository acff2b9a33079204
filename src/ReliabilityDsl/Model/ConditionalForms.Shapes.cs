using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

internal sealed partial class ConditionalForms
{
    private static readonly string[] Placing = ["location", "scale", "shift"];

    /// <summary>
    /// Where the shape is random and so is the scale or the location: X as a formula in those and a standard Y that depends on the
    /// shape alone, and so can be tabulated. Null if the family has no such form.
    /// </summary>
    public static ConditionalMap? FindOverShape(DistributionFamily family, IReadOnlyList<string> names)
    {
        var byMoments = names.Contains("sd") || names.Contains("cov");
        if (family.StandardForms.HasFlag(StandardForms.ProportionalToMean) && byMoments && names.Count == 2 && names.Contains("mean"))
            return Over("cov", ["mean"], (form, standard) => form.ProportionalToMean(standard(form.Cov())));
        if (family.StandardForms.HasFlag(StandardForms.LocationAndScale) && !byMoments && names.Except(Placing).ToList() is [var shape])
        {
            string[] placing = names.Contains("location") ? ["location", "scale"] : ["scale"];
            return Over(shape, placing, (form, standard) => form.LocationAndScale(standard(form.given[shape])));
        }

        return null;

        // In Y the location is 0, and the scale or the mean is 1.
        ConditionalMap Over(string shapeName, string[] fixedNames, Func<ConditionalForms, Func<Node, Node>, Node> form)
        {
            var standard = new ConditionalLaw(family.Name, [new GraphBuilder().Input(0)], Create) { IsSmooth = true };
            return (graph, z, operands) => form(new(graph, names, operands), value => standard.FromNormal(graph, z, [value]));

            Distribution Create(double[] values)
            {
                var stated = new DistributionArguments { [shapeName] = values[0] };
                foreach (var name in fixedNames)
                    stated[name] = name == "location" ? 0 : 1;
                return family.Create(stated);
            }
        }
    }

    private Node Cov() => given.GetValueOrDefault("cov") ?? graph.Divide(given["sd"], given["mean"]);
}
