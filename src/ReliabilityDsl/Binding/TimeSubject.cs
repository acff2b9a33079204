using ReliabilityDsl.Distributions.Families;
using ReliabilityDsl.Model;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>
/// The subject of <c>lifetime</c>, whether that is called or is the <c>method</c> of another analysis: a function, applied to a variable
/// that stands for the time. The life belongs to that variable, so it follows a constant that <c>design</c> varies.
/// </summary>
internal static class TimeSubject
{
    public const string Analysis = "lifetime";

    // The default step is a year if that gives a number of points in this range, and else this part of the life.
    private const double FewestYears = 0.999;
    private const double MostYears = 200;
    private const int UsualPoints = 20;

    /// <summary>Whether the subject needs an option of an analysis, even when only the subject is wanted.</summary>
    public static bool Needs(string option) => option is "until" or "survived" or "step" or "method";

    /// <summary>The subject at the time, and that variable; null unless the call is of <c>lifetime</c> or has it as its method.</summary>
    public static (Argument Subject, RandomVariable Time)? Of(Invocation call)
    {
        if (CallOfLifetime(call) is not { } own)
            return null;
        if (call[0].Value is not FunctionValue)
            throw ProcessErrors.Misread(call[0].Span, "`lifetime` takes a function of time.", "Write `let g t = …`, and pass `g` itself.");
        var life = LifeOf(own);
        var time =
            new RandomVariable("(time)", long.MaxValue, new FixedLaw(new Uniform(0, life.Until)), life.Unit, own.Span) { Life = life };
        var subject = call.Apply(call[0], new Argument(life.Unit.Measured(call.Graph.Symbol(time)), own.Required("until").Span));
        return (subject with { Value = subject.Value with { Name = call[0].Value.Name } }, time);
    }

    private static Invocation? CallOfLifetime(Invocation call) => call.Builtin.Name == Analysis ? call : call.Option("method") switch
    {
        { Value: BuiltinValue { Builtin: { Name: Analysis, Analysis: not null } builtin } method } given =>
            new(call.Expansion, builtin, [], method.Given.ToDictionary(argument => argument.Name!.Name), given.Span),
        { Value: StringValue { Text: Analysis } } given =>
            throw ProcessErrors.Wrong(given.Span, "`lifetime` needs `until`.", "Write `method = lifetime(until = 50<yr>)`."),
        _ => null,
    };

    private static ServiceLife LifeOf(Invocation call)
    {
        var given = call.Required("until");
        var unit = call.Expansion.UnitOf(given.AsNumber());
        var until = given.AsConstant(call.Expansion);
        if (!(until > 0 && double.IsFinite(until)))
            throw ValueErrors.OutOfRange(given.Span, "`until` must be above 0 and finite.");
        var survived = Time("survived") ?? 0;
        if (!(survived >= 0 && survived < until * (1 - 1e-6)))
            throw ValueErrors.OutOfRange(call.Required("survived").Span, "`survived` must be at least 0, and below `until`.");

        var year = UnitCatalog.Find("yr")!;
        var isInYears = unit.Dimension == year.Dimension && (until - survived) / year.Factor is >= FewestYears and <= MostYears;
        var life = new ServiceLife(survived, until, Time("step") ?? (isInYears ? year.Factor : (until - survived) / UsualPoints), unit);
        return life.Step > 0 && life.PointCount is >= 1 and <= ServiceLife.MostPoints ? life : throw ValueErrors.OutOfRange(
            call.Required("step").Span,
            $"`step` must be above 0 and finite, and give at most {Words.Count(ServiceLife.MostPoints)} points.");

        double? Time(string option) =>
            call.Option(option) is { } value ? Overrides.InUnit(call.Expansion, value, unit, $"`{option}`") : null;
    }
}
