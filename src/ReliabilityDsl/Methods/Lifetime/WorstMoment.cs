using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>When g is lowest for one structure under high loads, by branch and bound on its enclosure.</summary>
internal sealed class WorstMoment(LifeModel model)
{
    private const double HighScore = 2;
    private const int MostSplits = 200;

    private readonly LifeMargin margin = new(model);

    /// <summary>What has been spent on the present structure.</summary>
    public double Work => margin.Work;

    /// <summary>Takes the structure that has these fixed parts.</summary>
    public WorstMoment Of(ReadOnlySpan<double> fixedParts)
    {
        margin.Work = 0;
        var marginals = History.Start(model, margin, fixedParts) ?? [];
        for (var i = 0; i < marginals.Length; i++)
        {
            margin.Inputs[i + 1] = marginals[i].FromNormal(HighScore);
            margin.Ranges[i + 1] = Enclosure.Point(margin.Inputs[i + 1]);
        }

        return this;
    }

    /// <summary>The time within a window, and the stretch around it in which g stays nearer to that low than to its usual value.</summary>
    public (double Time, double From, double To) Within(double from, double to)
    {
        var worst = (from + to) / 2;
        if (!model.HasTime)
            return (worst, from, to);
        var lowest = At(worst);
        var open = new PriorityQueue<Enclosure, double>([(new Enclosure(from, to), double.NegativeInfinity)]);
        for (var split = 0; split < MostSplits && open.TryDequeue(out var stretch, out var bound) && bound < lowest; split++)
        {
            var middle = (stretch.Low + stretch.High) / 2;
            if (At(middle) is var value && value < lowest)
            {
                worst = middle;
                lowest = value;
            }

            if (stretch.Width < LifeModel.Finest * model.Until)
                continue;
            foreach (var half in (ReadOnlySpan<Enclosure>)[stretch with { High = middle }, stretch with { Low = middle }])
            {
                margin.Ranges[0] = half;
                if (margin.Enclose().Low is var low && double.IsFinite(low))
                    open.Enqueue(half, low);
            }
        }

        var usual = Math.Max(At(double.Lerp(from, to, 0.3)), At(double.Lerp(from, to, 0.7)));
        return usual > lowest ? (worst, Math.Max(from, Edge(-1)), Math.Min(to, Edge(1))) : (worst, from, to);

        double Edge(int direction)
        {
            var distance = LifeModel.Finest * model.Until;
            while (distance < to - from && !(At(Math.Clamp(worst + (direction * distance), from, to)) > (usual + lowest) / 2))
                distance *= 2;
            return worst + (direction * distance);
        }
    }

    private double At(double time)
    {
        margin.Inputs[0] = time;
        return margin.Value();
    }
}
