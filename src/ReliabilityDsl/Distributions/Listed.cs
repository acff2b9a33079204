using ReliabilityDsl.Distributions.Numerical;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions;

/// <summary>A distribution on a list of values, which rise and each have some probability.</summary>
internal abstract class Listed : InvertedByTails
{
    private readonly (double Value, double Probability)[] atoms;
    private readonly double[] values, below, above;

    protected Listed((double Value, double Probability)[] atoms)
    {
        this.atoms = atoms;
        values = Array.ConvertAll(atoms, atom => atom.Value);
        below = new double[atoms.Length];
        above = new double[atoms.Length];
        for (var i = 0; i < atoms.Length; i++)
            below[i] = (i == 0 ? 0 : below[i - 1]) + atoms[i].Probability;
        for (var i = atoms.Length - 2; i >= 0; i--)
            above[i] = above[i + 1] + atoms[i + 1].Probability;
    }

    public sealed override double Lower => values[0];

    public sealed override double Upper => values[^1];

    public sealed override double Mean => NumericalMoments.OfAtoms(atoms).Mean;

    public sealed override double StandardDeviation => NumericalMoments.OfAtoms(atoms).StandardDeviation;

    internal sealed override bool IsDiscrete => true;

    public sealed override double Pdf(double x) =>
        double.IsNaN(x) ? x : Array.BinarySearch(values, x) is >= 0 and var i ? atoms[i].Probability : 0;

    public sealed override double Cdf(double x) => x >= Lower && x < Upper ? below[Floor(x)] : base.Cdf(x);

    public sealed override double Sf(double x) => x >= Lower && x < Upper ? above[Floor(x)] : base.Sf(x);

    internal sealed override double LogPdf(double x) => Math.Log(Pdf(x));

    internal sealed override double NextValue(double x) => x >= Upper ? double.PositiveInfinity : values[Floor(x) + 1];

    internal sealed override IReadOnlyList<(double Value, double Probability)>? Atoms(int most) => atoms.Length <= most ? atoms : null;

    protected sealed override LogTails Tails(double x) => LogTails.Of(below[Floor(x)], above[Floor(x)]);

    protected sealed override double Inverse(LogTails target)
    {
        var first = 0;
        var last = values.Length - 1;
        for (var middle = last / 2; first < last; middle = (first + last) / 2)
            (first, last) = Reaches(values[middle], target) ? (first, middle) : (middle + 1, last);
        return values[first];
    }

    // The index of the greatest value that is not above x.
    private int Floor(double x) => Array.BinarySearch(values, x) is var i && i >= 0 ? i : ~i - 1;
}
