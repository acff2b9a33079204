namespace ReliabilityDsl.Distributions.Families;

internal sealed class Discrete((double Value, double Probability)[] atoms) : Listed(atoms)
{
    public static DistributionFamily Family { get; } = new(
        "Discrete",
        "Listed values with their probabilities, which add up to 1: scenarios, damage states.",
        new ParameterSet([new("values", 1) { IsList = true }, new("probabilities", 0) { IsList = true }], Create))
    {
        CdfFormula = "Σ probabilities[i] over values[i] ≤ x",
        SciPy = "rv_discrete(values=(values, probabilities))",
        Examples = [new DistributionArguments().WithList("values", [2.5, 0, -1]).WithList("probabilities", [0.01, 0.09, 0.9])],
        IsDiscrete = true,
    };

    public override IReadOnlyList<ParameterValue> Parameters => [];

    private static Distribution Create(DistributionArguments given)
    {
        var values = given.List("values");
        var atoms = values.Zip(Require.Shares("probabilities", given.List("probabilities"), values.Count, "values"))
            .Where(atom => atom.Second > 0)
            .GroupBy(atom => atom.First + 0.0, (value, same) => (Value: value, Probability: same.Sum(atom => atom.Second)))
            .OrderBy(atom => atom.Value)
            .ToArray();
        return atoms.Length == 1 ? new Constant(atoms[0].Value) : new Discrete(atoms);
    }
}
