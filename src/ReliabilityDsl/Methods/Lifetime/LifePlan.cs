using ReliabilityDsl.Model;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// Which load <i>leads</i>, and so is integrated in closed form while the others are drawn. It is the busiest load in which g is
/// monotone. With no load at all, it is the fixed variable that matters most.
/// </summary>
/// <param name="Model">The limit state.</param>
/// <param name="Leading">Which of its loads leads; −1 if none can.</param>
/// <param name="HarmfulSign">1 if more of that load is mostly worse, −1 if less is.</param>
internal sealed record LifePlan(LifeModel Model, int Leading, int HarmfulSign)
{
    // A history of more segments than this is too long to draw.
    private const double MostSegments = 2e6;

    // A field leads, by its outcrossing rate, over more correlation lengths than the first number if that rate is known to be accurate
    // for its kernel; and else over more than the second.
    private const double LongField = 200;
    private const double VeryLongField = 2_000;

    // Following a smooth field with the threshold costs about as much as drawing this many values in each correlation length.
    private const double ValuesPerLength = 100;

    // Monotony is tried at so many points, spread so many times as widely as the fixed variables, and must hold at this part of them.
    private const int Probes = 32;
    private const double ProbeSpread = 1.5;
    private const double MonotoneShare = 0.9;

    // So many fixed variables are tried as the leading one.
    private const int MostCandidates = 3;

    // A pulse below 0 hides the state with no pulse. The closed form neglects that, so it must be this rare.
    private const double MostHidden = 1e-4;

    /// <summary>The grid of each field that may be drawn.</summary>
    public FieldGrid?[] Grids { get; private init; } = [];

    public Load? Leader => Leading < 0 ? null : Model.Loads[Leading];

    /// <summary>The loads whose histories are drawn.</summary>
    public int[] Drawn => field ??= [.. Enumerable.Range(0, Model.Loads.Count).Where(i => i != Leading)];

    /// <summary>Whether the outcrossing rate of a field is known to be accurate, and not only an upper bound.</summary>
    public static bool HasAccurateRate(Load load) =>
        ((RandomField)load.Process).Kernel is var kernel
            && (kernel == CorrelationKernel.Gaussian || kernel == CorrelationKernel.Exponential);

    /// <summary>The plan for a limit state with loads.</summary>
    public static LifePlan Of(LifeModel model)
    {
        var plan = Enumerable.Range(0, model.Loads.Count).Where(i => MayLead(model, model.Loads[i]))
            .OrderByDescending(i => model.Loads[i].EventsIn(model.Until))
            .Select(i => IfMonotone(model, i)).FirstOrDefault(found => found is not null) ?? new LifePlan(model, -1, 1);
        return plan with { Grids = [.. model.Loads.Select(load => GridOf(load, model.Until, load == plan.Leader))] };
    }

    /// <summary>The plan for one without, in which a fixed variable leads if one can.</summary>
    /// <param name="model">The limit state.</param>
    /// <param name="importance">Of the variables, by name.</param>
    public static LifePlan WithoutLoads(LifeModel model, IReadOnlyDictionary<string, double>? importance)
    {
        var problem = model.Problem;
        var tied = problem.Space.Links.SelectMany(link => link.Variables)
            .Concat(StandardSpace.NamedIn(problem.Space.Named.SelectMany(variable => problem.LawOf(variable).Operands)))
            .Concat(StandardSpace.NamedIn(problem.Given?.Roots ?? [])).ToHashSet();
        return model.Fixed.Variables.Where(variable => variable.ModeOf is null && !tied.Contains(variable))
            .OrderByDescending(variable => importance?.GetValueOrDefault(variable.Name)).Take(MostCandidates)
            .Select(variable => IfMonotone(new LifeModel(problem, [Load.Fixed(variable, problem.LawOf(variable))], model.Evidence), 0))
            .FirstOrDefault(found => found is not null) ?? new LifePlan(model, -1, 1);
    }

    /// <summary>A new history of a load, for one thread; null if it is too long to draw.</summary>
    public LoadPath? NewPath(int index) => Model.Loads[index] switch
    {
        { Process: RandomField } load => Grids[index] is not { } grid ? null
            : load.IsRough ? new RoughPath(grid, Model.Until) : new SmoothPath(grid, Model.Until),
        var load when load.EventsIn(Model.Until) > MostSegments => null,
        { Process: PulseTrain train } => new PulsePath(train, Model.Until),
        var load => new RenewalPath(load.Process, Model.Until),
    };

    public Survival NewSurvival(double[] marks) => Leader!.Process switch
    {
        PeriodicRenewal periodic => new PeriodicSurvival(periodic.Period, marks, Model.Slack),
        PoissonRenewal renewal => new RenewalSurvival(renewal.Rate, marks, Model.Slack),
        PulseTrain train => new PulseSurvival(train, marks, Model.Slack),
        _ => new CrossingSurvival(Leader, marks, Model.Slack),
    };

    private static bool MayLead(LifeModel model, Load load)
    {
        var events = load.EventsIn(model.Until);
        var otherFields = model.Loads.Where(other => other != load && other.Process is RandomField).ToList();
        if (otherFields.Exists(other => other.IsRough))
            return false;
        if (load.Process is RandomField field)
            return HasAccurateRate(load) ? events > LongField : field.Kernel.IsSmooth && events > VeryLongField;
        return otherFields.TrueForAll(other => events > ValuesPerLength * other.EventsIn(model.Until));
    }

    private static LifePlan? IfMonotone(LifeModel model, int index)
    {
        var margin = new LifeMargin(model);
        var threshold = new Threshold(margin, index + 1);
        var random = new RandomStream(1);
        var u = new double[model.Fixed.Dimension];
        var signs = new List<int>();
        for (var probe = 0; probe < Probes; probe++)
        {
            random.FillNormals(u);
            var marginals = History.Start(model, margin, model.FixedPartsAt(Vectors.Scaled(ProbeSpread, u)));
            if (marginals is null)
                continue;
            for (var i = 0; i < marginals.Length; i++)
            {
                const double Usual = 4;
                var values = Enclosure.Between(marginals[i].FromNormal(-Usual), marginals[i].FromNormal(Usual));
                margin.Ranges[i + 1] = model.Loads[i].Process is PulseTrain ? values.Hull(Enclosure.Point(0)) : values;
            }

            signs.Add(History.HarmfulSign(model, margin, threshold, index, marginals[index], likelier: 1));
            if (model.Loads[index].Process is PulseTrain { Duration: > 0 } train
                && marginals[index].Cdf(-double.Epsilon) * Math.Min(1, train.Rate * train.Duration) > MostHidden)
                signs[^1] = 0;
        }

        return signs.Count(sign => sign != 0) > MonotoneShare * signs.Count ? new(model, index, signs.Sum() >= 0 ? 1 : -1) : null;
    }

    private static FieldGrid? GridOf(Load load, double until, bool leads)
    {
        var isField = load.Process is RandomField;
        var segments = isField ? until * load.Motion.Speed / FieldGrid.SpacingFor(load) : load.EventsIn(until);
        if (segments > MostSegments && !leads)
        {
            throw ProcessErrors.Misread(
                load.Variable.Span,
                $"`{load.Name}` changes about {Words.Number(load.EventsIn(until), 2)} times, which is too often to follow.",
                "One load in which g is monotone may change any number of times. For the others, take the largest value " +
                "of a longer period.");
        }

        if (!isField || leads)
            return null;
        return FieldGrid.Of(load, until) ?? throw ProcessErrors.Wrong(
            load.Variable.Span,
            $"`{load.Name}` cannot be followed accurately in time with this correlation function.",
            "Use one of the named ones; \"exponential\" is the one for a field that has no slope.");
    }
}
