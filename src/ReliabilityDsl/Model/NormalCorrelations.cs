using ReliabilityDsl.Dependence;

namespace ReliabilityDsl.Model;

/// <summary>Finds the normal correlation of every pair of a link, once for all the pairs that are alike.</summary>
/// <param name="link">The stated correlations.</param>
/// <param name="laws">Of each of its variables.</param>
/// <param name="isSolved">The variables among which the link's normal correlations still hold; null if there are none.</param>
internal sealed class NormalCorrelations(CorrelationLink link, Law[] laws, bool[]? isSolved)
{
    // So many different pairs are solved one by one and remembered. Smooth marginals past that have their roots by Newton's method.
    private const int MostRemembered = 5_000;

    // Among more laws than this, those that differ only in location and scale are sought out. Fewer cannot fill the memory above.
    private const int MostLawsApart = 100;

    // The shape of each variable, counted from 0: variables of one shape need the same normal correlations.
    private readonly int[] shapes = new int[laws.Length];
    private HermiteSeries?[]? series;
    private Dictionary<Question, double>? known;

    // The last pair that was asked about. In a matrix of blocks the next is mostly like it.
    private Question last;
    private double lastNormal;

    public PairTable Table(CancellationToken cancellation)
    {
        if (link.Kind == CorrelationKind.Normal && Array.TrueForAll(laws, law => law.Fixed?.IsConstant != true))
            return link.Stated;
        var count = FindShapes(cancellation);
        return link.Stated.IsUniform ? ByShape(count, cancellation) : ByPair(cancellation);
    }

    // Pairs are taken in their own order here and below, so that an error names the first that is wrong.
    private PairTable ByShape(int count, CancellationToken cancellation)
    {
        var lower = PairTable.Triangle(count);
        var reached = 0;
        for (var i = 0; i < laws.Length; i++)
        {
            if (shapes[i] < reached)
                continue;
            cancellation.ThrowIfCancellationRequested();
            var isDone = new bool[count];
            for (var j = i + 1; j < laws.Length; j++)
            {
                if (shapes[j] >= reached && !isDone[shapes[j]])
                    lower[shapes[j]][reached] = Of(i, j);
                isDone[shapes[j]] = true;
            }

            reached++;
        }

        return new PairTable(shapes, lower);
    }

    private PairTable ByPair(CancellationToken cancellation)
    {
        var lower = PairTable.Triangle(laws.Length);
        for (var i = 0; i < laws.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var j = i + 1; j < laws.Length; j++)
                lower[j][i] = Of(i, j);
        }

        return PairTable.Full(lower);
    }

    private double Of(int i, int j)
    {
        if (isSolved is not null && isSolved[i] && isSolved[j])
            return link.Normal[i, j];
        var stated = link.Stated[i, j];
        if (stated == 0)
            return stated;
        if (stated == last.Stated && shapes[i] == last.FirstShape && shapes[j] == last.SecondShape)
            return lastNormal;
        last = new Question(shapes[i], shapes[j], stated);
        return lastNormal = laws.Length == 2 ? Solved(i, j) : Recalled(i, j, stated);
    }

    private double Recalled(int i, int j, double stated)
    {
        known ??= [];
        if (known.Count >= MostRemembered)
        {
            if (link.Kind != CorrelationKind.Pearson)
                return Solved(i, j);
            series ??= Array.ConvertAll(laws, SmoothSeries);
            if (series[i] is { } a && series[j] is { } b && Nataf.ByNewton(stated, a, b) is { } root)
                return root;
        }

        var question = link.Variables[i].Order < link.Variables[j].Order
            ? new Question(shapes[i], shapes[j], stated)
            : new Question(shapes[j], shapes[i], stated);
        return known.TryGetValue(question, out var normal) ? normal : known[question] = Solved(i, j);
    }

    private double Solved(int i, int j)
    {
        var pair = link.Pair(i, j);
        return pair.A == link.Variables[i] ? pair.NormalUnder(laws[i], laws[j]) : pair.NormalUnder(laws[j], laws[i]);
    }

    // Numbers the shapes in the order that they come, and returns how many there are.
    private int FindShapes(CancellationToken cancellation)
    {
        var shapeOf = new Dictionary<Law, int>();
        var leaders = new List<HermiteSeries?>();
        var isMany = laws.Length > MostLawsApart && new HashSet<Law>(laws).Count > MostLawsApart;
        var plainShape = -1;
        for (var i = 0; i < laws.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!shapeOf.TryGetValue(laws[i], out shapes[i]))
                shapeOf[laws[i]] = shapes[i] = isMany ? ShapeOf(laws[i]) : NewShape(null);
        }

        return leaders.Count;

        int ShapeOf(Law law)
        {
            if (IsTakenAsStated(law))
                return plainShape >= 0 ? plainShape : plainShape = NewShape(null);
            var own = link.Kind == CorrelationKind.Pearson ? SmoothSeries(law) : null;
            var alike = own is null ? -1 : leaders.FindIndex(leader => leader?.IsLike(own) == true);
            return alike >= 0 ? alike : NewShape(own);
        }

        int NewShape(HermiteSeries? leader)
        {
            leaders.Add(leader);
            return leaders.Count - 1;
        }
    }

    // Whether the marginal has no say in the normal correlation: a normal one under Pearson's, and any continuous one under the others.
    private bool IsTakenAsStated(Law law) =>
        law.Fixed is { IsConstant: false, HasAtoms: false } marginal && (marginal.IsNormal || link.Kind != CorrelationKind.Pearson);

    private static HermiteSeries? SmoothSeries(Law law) =>
        law.Fixed is { IsConstant: false } marginal && double.IsFinite(marginal.StandardDeviation) ? HermiteSeries.Short(marginal) : null;

    private readonly record struct Question(int FirstShape, int SecondShape, double Stated);
}
