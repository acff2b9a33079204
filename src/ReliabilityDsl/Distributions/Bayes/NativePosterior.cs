using ReliabilityDsl.Distributions.Estimation;

namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>The posterior of a family that is no location–scale form, over coordinates for its own parameters.</summary>
internal sealed class NativePosterior : ParameterPosterior
{
    // e to this power is still a number, with room to spare.
    private const double LargestLogarithm = 600;

    private readonly FitModel model;
    private readonly IReadOnlyList<Axis> axes;
    private readonly int[] places;
    private readonly ScoreTable table;

    /// <param name="model">The family.</param>
    /// <param name="sample">The data.</param>
    /// <param name="axes">One for each free parameter, in the order of the scores.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="logPrior">The prior's density over the coordinates, given them and their member; flat by default.</param>
    public NativePosterior(
        FitModel model, Sample sample, IReadOnlyList<Axis> axes, CancellationToken cancellation,
        Func<double[], Distribution, double>? logPrior = null)
    {
        this.model = model;
        this.axes = axes;
        places = [.. axes.Select(axis => model.IndexOf(axis.Name))];
        Parameters = [.. axes.Select(axis => axis.Name)];
        var data = new CondensedSample(sample, centre: 0);
        var step = 1 / Math.Sqrt(sample.Count);
        table = axes.Count == 1
            ? new(first => LogDensity([first]), [axes[0].Start], step)
            : new((first, second) => LogDensity([first, second]), [axes[0].Start], _ => [axes[1].Start], step, cancellation);

        double LogDensity(double[] coordinates)
        {
            if (coordinates.Where((coordinate, i) => Math.Abs(coordinate) > axes[i].Reach).Any())
                return double.NegativeInfinity;
            var member = model.CreateForSample(Free(coordinates));
            return data.LogLikelihood(member, 1, 0) + (logPrior?.Invoke(coordinates, member) ?? 0);
        }
    }

    public override IReadOnlyList<string> Parameters { get; }

    public override string Prior => Flat;

    public override double TailOrder => Order;

    public required string Flat { get; init; }

    public required double Order { get; init; }

    public override double[] Middle => At(new double[axes.Count]);

    public override Distribution Given(double[] scores) => model.CreateForSample(At(scores));

    private double[] At(double[] scores) =>
        Free(scores.Length == 1 ? [table.First(scores[0])] : [table.First(scores[0]), table.Second(scores[0], scores[1])]);

    private double[] Free(double[] coordinates)
    {
        var free = new double[axes.Count];
        for (var i = 0; i < free.Length; i++)
            free[places[i]] = axes[i].Value(Math.Clamp(coordinates[i], -axes[i].Reach, axes[i].Reach));
        return free;
    }

    /// <summary>A coordinate for one parameter.</summary>
    /// <param name="Name">The parameter.</param>
    /// <param name="Value">The parameter at a coordinate.</param>
    /// <param name="Start">A coordinate at which the data are possible.</param>
    /// <param name="Reach">The coordinate lies within this of 0.</param>
    internal sealed record Axis(string Name, Func<double, double> Value, double Start, double Reach = LargestLogarithm)
    {
        /// <summary>For a positive parameter, with a prior that is flat on its logarithm.</summary>
        public static Axis Logarithmic(string name, double start) => new(name, Math.Exp, Math.Log(start));
    }
}
