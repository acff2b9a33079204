using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>
/// The script bound once with the constants as symbols, so that a point costs some evaluations of compiled graphs and no binding.
/// That is possible where every analysis is FORM on a smooth limit state, and no constant decides the shape of the script.
/// It is only a short cut: it must agree with the script at the start and the optimum, and where it has no answer the script is read.
/// </summary>
/// <remarks>The numbers left open are the constants, and then β and pf of each analysis in turn.</remarks>
internal sealed class TracedGoal
{
    // Two ways to the same number agree to this share; two searches for one design point, to the second.
    private const double Rounding = 1e-9;
    private const double SameBeta = 1e-6;

    private readonly GoalReading pattern;
    private readonly TracedForm[] forms;
    private readonly ScalarProgram sides;
    private readonly Dictionary<CallPlace, InnerAnalysis> none = [];

    private TracedGoal(GoalReading pattern, TracedForm[] forms, ScalarProgram sides)
    {
        this.pattern = pattern;
        this.forms = forms;
        this.sides = sides;
    }

    /// <summary>Null if the script cannot be traced, or if the trace is not borne out at this reading.</summary>
    public static TracedGoal? Of(Goal goal, GoalReading first)
    {
        if (!Suits(goal, first))
            return null;
        try
        {
            var symbolic = goal.Read(new ReadingRequest(first.Values, call => new(call, new FormResult())) { IsSymbolic = true });
            var traced = From(symbolic, first);
            return traced?.At(first.Values, first.Manner, first) is { } again && traced.Reproduces(first)
                && first.Analyses.All(entry => Math.Abs(entry.Value.Point!.Beta - again.Analyses[entry.Key].Point!.Beta) < SameBeta)
                    ? traced
                    : null;
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or OutOfMemoryException))
        {
            // Whatever needs a number as the script is bound, a plug-in included, may refuse a symbol in its own way.
            return null;
        }
    }

    /// <summary>Whether it can stand for readings made in this manner.</summary>
    public bool Serves(Manner manner) => !manner.IsThorough && (manner.UsesStandIns || !pattern.HasStandIns);

    /// <summary>Null where a design point is not found at once, or some number is undefined.</summary>
    public GoalReading? At(double[] values, Manner manner, GoalReading? near)
    {
        var analyses = new Dictionary<CallPlace, InnerAnalysis>(forms.Length);
        foreach (var form in forms)
        {
            if (form.Solve(values, near?.Analyses.GetValueOrDefault(form.Place)?.Point?.U) is not { } analysis)
                return null;
            analyses[form.Place] = analysis;
        }

        var reading = Supposing(pattern with { Values = values, Analyses = analyses, Manner = manner }, analysis => analysis.Result);
        return reading.IsValid ? reading : null;
    }

    /// <summary>A small step in one constant from one of its own readings. The analyses are not listed.</summary>
    public GoalReading Beside(GoalReading known, int variable, double[] values)
    {
        var inputs = NewInputs(values);
        foreach (var (k, form) in forms.Index())
        {
            var analysis = known.Analyses[form.Place];
            var beta = form.BetaBeside(analysis, known.Values, variable, values);
            inputs[values.Length + (2 * k)] = beta;
            inputs[values.Length + (2 * k) + 1] = beta == analysis.Result.Beta ? analysis.Result.Pf!.Value : InnerSolver.PfOf(beta);
        }

        return Evaluated(known with { Values = values, Analyses = none }, inputs);
    }

    /// <summary>The objective and the requirements at a point, from some results for its analyses.</summary>
    public GoalReading Supposing(GoalReading known, Func<InnerAnalysis, AnalysisResult> resultOf)
    {
        var inputs = NewInputs(known.Values);
        foreach (var (k, form) in forms.Index())
        {
            var result = known.Analyses.TryGetValue(form.Place, out var analysis) ? resultOf(analysis) : null;
            inputs[known.Values.Length + (2 * k)] = result?.Beta ?? double.NaN;
            inputs[known.Values.Length + (2 * k) + 1] = result?.Pf ?? double.NaN;
        }

        return Evaluated(known, inputs);
    }

    /// <summary>Whether it makes the same numbers as the script did, given the same analyses.</summary>
    public bool Reproduces(GoalReading actual)
    {
        var own = Supposing(actual, analysis => analysis.Result);
        return own.Requirements.Count == actual.Requirements.Count && AreAlike(own.Objective, actual.Objective, 0)
            && own.Requirements.Zip(actual.Requirements).All(pair => AreAlike(pair.First.Slack, pair.Second.Slack, pair.Second.Limit));

        static bool AreAlike(double a, double b, double size) => a == b || Math.Abs(a - b) <= Rounding * (Math.Abs(a) + Math.Abs(size));
    }

    // A listed value may tie with a limit, which only the script's own comparisons judge rightly.
    private static bool Suits(Goal goal, GoalReading first) => first is { IsValid: true, RunsPrograms: false, Analyses.Count: > 0 }
        && goal.Variables.All(variable => variable.Choices is null)
        && first.Requirements.All(requirement => requirement is { IsYesOrNo: false, IsAlternative: false })
        && first.Analyses.Values.All(TracedForm.Suits);

    private static TracedGoal? From(GoalReading symbolic, GoalReading first)
    {
        if (symbolic.ObjectiveGraph is not { } objective || !symbolic.Analyses.Keys.SequenceEqual(first.Analyses.Keys)
            || symbolic.Requirements.Count != first.Requirements.Count || symbolic.Requirements.Any(each => each.Graphs is null))
            return null;
        var constants = first.Values.Length;
        TracedForm[] forms = [.. first.Analyses.Select(entry => new TracedForm(entry.Value, symbolic.Analyses[entry.Key].Call.Problem))];
        var graph = new GraphBuilder();
        Node[] outputs = [objective, .. symbolic.Requirements.SelectMany(requirement => requirement.Graphs!)];
        outputs = graph.Substitute(outputs, node => node.Symbol is OpenConstant open ? graph.Input(open.Index) : null);
        return new(first, forms, new ScalarProgram(outputs, constants + (2 * forms.Length)));
    }

    private double[] NewInputs(double[] values)
    {
        var inputs = new double[values.Length + (2 * forms.Length)];
        values.CopyTo(inputs, 0);
        return inputs;
    }

    private GoalReading Evaluated(GoalReading blank, double[] inputs)
    {
        var outputs = sides.EvaluateAll(inputs);
        var requirements = new Requirement[pattern.Requirements.Count];
        for (var j = 0; j < requirements.Length; j++)
            requirements[j] = pattern.Requirements[j].Between(outputs[1 + (2 * j)], outputs[2 + (2 * j)]);
        return blank with { Objective = outputs[0], Requirements = requirements, Source = this };
    }
}
