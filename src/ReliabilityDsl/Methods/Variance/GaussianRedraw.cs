using ReliabilityDsl.Compilation;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>
/// The exact redraw where each variable is a rising function of a linear form aᵢ·u, as in Nataf's model. With P the orthogonal
/// projector on the forms of the kept variables, the new point is u′ = v + P·(u − v), for the original u and the fresh v.
/// </summary>
/// <param name="cluster">The coordinates.</param>
/// <param name="forms">The unit vector aᵢ of each variable, over those coordinates.</param>
/// <param name="lanes">The most points in a block.</param>
internal sealed class GaussianRedraw(int[] cluster, double[][] forms, int lanes) : Redraw
{
    // A form with less than this outside the span of the kept ones is settled by them, as with a correlation of ±1.
    private const double LeastRemainder = 1e-7;

    // The work of one multiplication and addition in a column.
    private const double WorkOfProduct = 0.3;

    private readonly PointBlock redrawn = new(cluster.Length, lanes);
    private readonly PointBlock gaps = new(cluster.Length, lanes);
    private readonly bool[] included = new bool[cluster.Length];
    private readonly List<double[]> basis = [];
    private PointBlock fresh = null!;

    /// <summary>The linear form of each variable; null if one has none, or has atoms, whose values do not settle the form.</summary>
    public static double[][]? FormsOf(Problem problem, int[] cluster)
    {
        var forms = new List<double[]>();
        var gradient = new double[problem.Dimension];
        foreach (var k in cluster)
        {
            var law = problem.LawOf(problem.Variables[k]);
            var form = new LimitState(law.Fixed is null ? problem.Space.Physical[k] : problem.Space.Scores[k], problem.Dimension);
            if (law.HasAtoms || !form.Nodes.All(Mode.IsLinearStep))
                return null;
            form.Gradient(new double[problem.Dimension], gradient);
            forms.Add(Vectors.Normalised(Array.ConvertAll(cluster, j => gradient[j])));
        }

        return [.. forms];
    }

    public override void Begin(PointBlock original, PointBlock fresh, ulong key)
    {
        this.fresh = fresh;
        Work = 0;
        for (var i = 0; i < cluster.Length; i++)
        {
            original[cluster[i]].CopyTo(gaps[i]);
            ColumnMath.AddScaled(gaps[i], -1, fresh[cluster[i]]);
        }

        KeepNone();
    }

    // Along an order of the inputs the kept set only grows, and so does the basis.
    public override PointBlock Given(bool[] kept)
    {
        if (included.Where((isIncluded, i) => isIncluded && !kept[i]).Any())
            KeepNone();
        for (var i = 0; i < cluster.Length; i++)
        {
            if (kept[i] && !included[i])
                Keep(i);
        }

        return redrawn;
    }

    private void KeepNone()
    {
        basis.Clear();
        Array.Clear(included);
        for (var i = 0; i < cluster.Length; i++)
            fresh[cluster[i]].CopyTo(redrawn[i]);
    }

    // Gram–Schmidt, twice over, since smooth correlations make the forms nearly dependent. Then u′ ← u′ + q·(q·(u − v)).
    private void Keep(int variable)
    {
        included[variable] = true;
        Work += WorkOfProduct * cluster.Length * ((2 * lanes) + (8 * basis.Count));
        double[] remainder = [.. forms[variable]];
        foreach (var earlier in basis.Concat(basis))
            Vectors.Accumulate(remainder, -Vectors.Dot(remainder, earlier), earlier);
        if (!(Vectors.Norm(remainder) > LeastRemainder))
            return;
        var direction = Vectors.Normalised(remainder);
        basis.Add(direction);

        var along = gaps.Values;
        Array.Clear(along);
        gaps.AddProjection(direction, along);
        for (var i = 0; i < cluster.Length; i++)
            ColumnMath.AddScaled(redrawn[i], direction[i], along);
    }
}
