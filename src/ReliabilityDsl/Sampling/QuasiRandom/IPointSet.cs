namespace ReliabilityDsl.Sampling.QuasiRandom;

/// <summary>Points spread evenly over the unit cube, randomised so that each one alone is uniform. Any thread may call it.</summary>
internal interface IPointSet
{
    /// <summary>Writes one coordinate of the points from <paramref name="first"/> on, each strictly between 0 and 1.</summary>
    /// <param name="key">Picks the randomisation; unrelated keys give independent sets.</param>
    /// <param name="coordinate">Which coordinate.</param>
    /// <param name="first">The number of the first point.</param>
    /// <param name="values">Takes the coordinates.</param>
    void Fill(ulong key, int coordinate, uint first, Span<double> values);
}
