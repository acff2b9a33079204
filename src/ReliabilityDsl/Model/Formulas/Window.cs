namespace ReliabilityDsl.Model;

/// <summary>Where to look for a density's mass: x = Centre + Scale·t/(1 − t²) for t from From to To, within [−1, 1].</summary>
internal readonly record struct Window(double Centre, double Scale, double From, double To)
{
    /// <summary>
    /// For mass around <paramref name="median"/>. A bound near the mass becomes the centre, which keeps the digits beside it.
    /// </summary>
    public static Window Around(double median, double spread, double lower, double upper)
    {
        median = Math.Min(Math.Max(median, lower), upper);
        var centre = median - lower < 4 * spread ? lower : upper - median < 4 * spread ? upper : median;
        var whole = new Window(centre, Math.Min(4 * spread, upper - lower) + Math.Abs(median - centre), -1, 1);
        return whole with { From = whole.Inverse(lower), To = whole.Inverse(upper) };
    }

    public double At(double t) => Centre + (Scale * t / ((1 - t) * (1 + t)));

    public double Inverse(double x) =>
        (x - Centre) / Scale is var y && Math.Abs(y) > 1e100 ? Math.Sign(y) : 2 * y / (1 + Math.Sqrt(1 + (4 * y * y)));
}
