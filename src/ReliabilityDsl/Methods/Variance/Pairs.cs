using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>
/// One thread's block of pairs of points: an original and an independent fresh one. It evaluates the subject with any inputs kept
/// from the original, and the others drawn afresh from their law given those.
/// </summary>
internal sealed class Pairs(PairModel model, Response response, CancellationToken cancellation) : IDisposable
{
    private readonly BlockEvaluator subject = model.Subject.Rent();
    private readonly Redraw[] redraws = model.NewRedraws(cancellation);
    private readonly PointBlock originalColumns = new(model.Dimension, model.Lanes);
    private readonly PointBlock freshColumns = new(model.Dimension, model.Lanes);
    private readonly PointBlock saved = new(model.Inputs.Count, model.Lanes);
    private readonly bool[] kept = new bool[model.Inputs.Count];
    private readonly bool[] isStale = new bool[model.Inputs.Clusters.Count];
    private long evaluations;

    /// <summary>In standard normal space. Its <see cref="PointBlock.Values"/> are the response there, after <see cref="Begin"/>.</summary>
    public PointBlock Original { get; } = new(model.Dimension, model.Lanes);

    /// <summary>The same for the fresh points.</summary>
    public PointBlock Fresh { get; } = new(model.Dimension, model.Lanes);

    /// <summary>The weight of each pair.</summary>
    public double[] Weights { get; } = [.. Enumerable.Repeat(1.0, model.Lanes)];

    /// <summary>A column for whoever evaluates.</summary>
    public double[] Scratch { get; } = new double[model.Lanes];

    public RandomStream Random { get; } = new(0);

    public int Count => Original.Count;

    /// <summary>A further column for each input.</summary>
    public Span<double> Saved(int input) => saved[input];

    /// <summary>Evaluates the points that have been drawn, and notes what they say of the response itself.</summary>
    public void Begin(IndexSums sums)
    {
        evaluations = 0;
        FindColumns(Original, originalColumns);
        FindColumns(Fresh, freshColumns);
        foreach (var redraw in redraws)
            redraw.Begin(Original, Fresh, Random.NextBits());

        KeepAll(true);
        Evaluate(Original.Values);
        for (var lane = 0; lane < Count; lane++)
        {
            if (double.IsNaN(subject.Output()[lane]))
                sums.NoteUndefined(sums.UndefinedAt ?? Original.Point(lane));
        }

        KeepAll(false);
        Evaluate(Fresh.Values);
        sums.AddPairs(Original.Values.AsSpan(0, Count), Fresh.Values, Weights);
    }

    /// <summary>Notes what has been spent since <see cref="Begin"/>.</summary>
    public void End(IndexSums sums)
    {
        sums.Evaluations += evaluations;
        sums.Work += (Count * model.WorkOfPair) + (evaluations * model.WorkOfValue) + redraws.Sum(redraw => redraw.Work);
    }

    public void KeepAll(bool isKept)
    {
        for (var input = 0; input < kept.Length; input++)
            Keep(input, isKept);
    }

    public void Keep(int input, bool isKept)
    {
        kept[input] = isKept;
        foreach (var k in model.Inputs.Coordinates[input])
        {
            if (model.ClusterOf[k] >= 0)
                isStale[model.ClusterOf[k]] = true;
            else
                (isKept ? originalColumns : freshColumns)[k][..Count].CopyTo(subject.Input(k));
        }
    }

    /// <summary>Writes the response with the inputs that are now kept.</summary>
    public void Evaluate(Span<double> values)
    {
        cancellation.ThrowIfCancellationRequested();
        for (var c = 0; c < redraws.Length; c++)
        {
            if (isStale[c])
                Load(model.Inputs.Clusters[c], redraws[c]);
            isStale[c] = false;
        }

        subject.Run(Count);
        response.Write(subject.Output()[..Count], values);
        evaluations += Count;
    }

    public void Dispose()
    {
        subject.Dispose();
        Array.ForEach(redraws, redraw => redraw.Dispose());
    }

    private void Load(int[] cluster, Redraw redraw)
    {
        var isKept = Array.ConvertAll(cluster, k => kept[model.Inputs.InputOf[k]]);
        var whole = !isKept.Contains(false) ? Original : !isKept.Contains(true) ? Fresh : null;
        var redrawn = whole is null ? redraw.Given(isKept) : null;
        for (var i = 0; i < cluster.Length; i++)
            (whole is null ? redrawn![i] : whole[cluster[i]])[..Count].CopyTo(subject.Input(cluster[i]));
    }

    private void FindColumns(PointBlock points, PointBlock columns)
    {
        using var evaluator = model.Columns.Rent();
        for (var k = 0; k < model.Dimension; k++)
            points[k][..Count].CopyTo(evaluator.Input(k));
        evaluator.Run(Count);
        for (var k = 0; k < model.Dimension; k++)
            evaluator.Output(k)[..Count].CopyTo(columns[k]);
    }
}
