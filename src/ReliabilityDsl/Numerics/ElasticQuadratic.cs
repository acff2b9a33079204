namespace ReliabilityDsl.Numerics;

/// <summary>The linear condition a·d + c ≥ 0. It may be missed at a price for each unit, unless that is infinite.</summary>
internal sealed record ElasticRow(double[] A, double C, double Price);

/// <summary>
/// Minimises ½d·Bd + g·d + Σ ρᵢ·max(0, −(aᵢ·d + cᵢ)) for a positive definite B, by a primal–dual interior-point method.
/// Rows may repeat or contradict each other, and an iteration costs only n² for each.
/// </summary>
/// <remarks>
/// With the slack s and the miss t of each row, its multiplier λ, and ν = ρ − λ, Newton's method follows μ down to zero in
/// <code>
/// Bd + g = Aᵀλ,   Ad + c = s − t,   s·λ = μ,   t·ν = μ
/// </code>
/// </remarks>
internal sealed class ElasticQuadratic
{
    // The answer is off by about μ, or by √μ where a row is met exactly with a multiplier of zero.
    private const double FinalGap = 1e-13;
    private const double FinalResidual = 1e-11;
    private const int MostIterations = 80;

    // A step goes this share of the way to where some s, t, λ or ν would reach zero.
    private const double ShareToBoundary = 0.995;

    // μ is aimed this much lower after a full step, and after a very short one.
    private const double BoldReduction = 0.005;
    private const double CautiousReduction = 0.5;

    // These cap the weight of a row that is met exactly, and floor a pivot, so that B is not lost in rounding beside that row.
    private const double LeastCompliance = 1e-11;
    private const double LeastPivot = 1e-15;

    private readonly double[][] b;
    private readonly double[] g;
    private readonly IReadOnlyList<ElasticRow> rows;
    private readonly double[] d;
    private readonly Pair[] pairs;

    private ElasticQuadratic(double[][] b, double[] g, IReadOnlyList<ElasticRow> rows)
    {
        this.b = b;
        this.g = g;
        this.rows = rows;
        d = new double[g.Length];
        pairs = new Pair[rows.Count];
        for (var i = 0; i < pairs.Length; i++)
        {
            var row = rows[i];
            ref var pair = ref pairs[i];
            pair.IsElastic = double.IsFinite(row.Price);
            pair.S = Math.Max(row.C, 0) + 1;
            pair.Lambda = Math.Min(1, row.Price / 2);
            pair.Nu = pair.IsElastic ? row.Price - pair.Lambda : 1;
            pair.T = pair.IsElastic ? Math.Max(-row.C, 0) + (1 / pair.Nu) : 0;
        }
    }

    /// <summary>The minimiser d, and the multiplier of each row.</summary>
    public static (double[] Step, double[] Multipliers) Solve(double[][] b, double[] g, IReadOnlyList<ElasticRow> rows)
    {
        var problem = new ElasticQuadratic(b, g, rows);
        var reduction = CautiousReduction;

        // Each step removes its own share of what is left of the linear equations' residuals.
        var residual = 1.0;
        for (var i = 0; i < MostIterations; i++)
        {
            var gap = problem.Gap();
            if (gap <= FinalGap && residual <= FinalResidual)
                break;
            var length = problem.NewtonStep(Math.Max(reduction * gap, FinalGap / 10));
            residual *= 1 - length;
            reduction = Math.Clamp((1 - length) * (1 - length), BoldReduction, CautiousReduction);
        }

        return (problem.d, Array.ConvertAll(problem.pairs, pair => pair.Lambda));
    }

    // The mean of the products s·λ and t·ν.
    private double Gap()
    {
        var sum = 0.0;
        var count = 0;
        foreach (ref var pair in pairs.AsSpan())
        {
            sum += (pair.S * pair.Lambda) + (pair.T * pair.Nu);
            count += pair.IsElastic ? 2 : 1;
        }

        return sum / Math.Max(1, count);
    }

    // Returns the share of the step that could be taken.
    private double NewtonStep(double mu)
    {
        var change = ChangeOfD(mu);
        var length = 1.0;
        for (var i = 0; i < pairs.Length; i++)
        {
            ref var pair = ref pairs[i];
            pair.DLambda = pair.Weight * (pair.Pull - Vectors.Dot(rows[i].A, change));
            pair.DS = ((mu - (pair.S * pair.DLambda)) / pair.Lambda) - pair.S;
            pair.DT = pair.IsElastic ? ((mu + (pair.T * pair.DLambda)) / pair.Nu) - pair.T : 0;
            length = Math.Min(length, Math.Min(Room(pair.S, pair.DS), Room(pair.Lambda, pair.DLambda)));
            if (pair.IsElastic)
                length = Math.Min(length, Math.Min(Room(pair.T, pair.DT), Room(pair.Nu, -pair.DLambda)));
        }

        Vectors.Accumulate(d, length, change);
        foreach (ref var pair in pairs.AsSpan())
        {
            pair.S += length * pair.DS;
            pair.T += length * pair.DT;
            pair.Lambda += length * pair.DLambda;
            pair.Nu -= pair.IsElastic ? length * pair.DLambda : 0;
        }

        return length;

        static double Room(double value, double change) => change < 0 ? -ShareToBoundary * value / change : 1;
    }

    // (B + AᵀWA)·Δd = Aᵀ(λ + Wq) − Bd − g, where W = 1/(s/λ + t/ν) and q = μ/λ − μ/ν − (Ad + c).
    private double[] ChangeOfD(double mu)
    {
        var lower = new double[d.Length][];
        var right = new double[d.Length];
        for (var j = 0; j < d.Length; j++)
        {
            lower[j] = b[j][..(j + 1)];
            right[j] = -g[j] - Vectors.Dot(b[j], d);
        }

        for (var i = 0; i < pairs.Length; i++)
        {
            ref var pair = ref pairs[i];
            var a = rows[i].A;
            pair.Weight = 1 / ((pair.S / pair.Lambda) + (pair.T / pair.Nu) + LeastCompliance);
            pair.Pull = (mu / pair.Lambda) - (pair.IsElastic ? mu / pair.Nu : 0) - Vectors.Dot(a, d) - rows[i].C;
            Vectors.Accumulate(right, pair.Lambda + (pair.Weight * pair.Pull), a);
            for (var j = 0; j < a.Length; j++)
            {
                if (a[j] != 0)
                    Vectors.Accumulate(lower[j], pair.Weight * a[j], a);
            }
        }

        return Cholesky.Regularised(lower, LeastPivot).Solve(right);
    }

    // One row's unknowns, their changes, and its W and q.
    private struct Pair
    {
        public bool IsElastic;
        public double S, T, Lambda, Nu;
        public double DS, DT, DLambda;
        public double Weight, Pull;
    }
}
