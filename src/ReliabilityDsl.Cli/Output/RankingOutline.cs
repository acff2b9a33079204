using ReliabilityDsl.Analyses;
using ReliabilityDsl.Data;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Cli.Output;

/// <summary>What <c>reldsl fit</c> prints.</summary>
internal sealed class RankingOutline(CsvColumn data, CsvQuery query, FitRanking ranking)
{
    // Burnham and Anderson's rule of thumb: models within 2 of the least AIC are about as well supported.
    private const double Equal = 2;

    private Fit Best => ranking.Fits[0];

    public IEnumerable<Block> Blocks()
    {
        var sample = new Sample(data.Values);
        var moments = $"Mean {Digits.Value(sample.Mean)}, sd {Digits.Value(sample.Sd)}, " +
            $"from {Digits.Value(sample.Least)} to {Digits.Value(sample.Greatest)}.";
        yield return new Section("Data", [new Prose(data.Summary), new Prose(moments)]);
        yield return new Section($"Families by AIC, fitted by {Best.MethodName}", [Ranks(), .. Remarks()]);
        if (ranking.Refused.Count > 0)
            yield return new Section("Not fitted", [.. ranking.Refused.Select(one => new Prose(one.Reason, Tone.Quiet))]);
        yield return new Section("To paste into a script", [.. Lines()]);
    }

    /// <summary>A declaration of a variable with this fit's distribution.</summary>
    public string LineFor(Fit fit) => $"let {Variable()} ~ {(fit.Posterior is null ? fit.Statement : Call(fit))}";

    private static Distribution Used(Fit fit) => fit.Posterior?.Predictive ?? fit.Distribution;

    private static string Estimates(Fit fit) => string.Join(", ", fit.Parameters.Where(p => !p.IsHeld).Select(p =>
        $"{p.Name} {Digits.Value(p.Value, 4)}{(double.IsFinite(p.StandardError) ? $" ± {Digits.Value(p.StandardError, 2)}" : "")}"));

    private static string Quoted(string text) =>
        '"' + string.Concat(text.ReplaceLineEndings(" ").Select(c => c is '\\' or '"' ? $"\\{c}" : $"{c}")) + '"';

    private Table Ranks() => Table.Of(ranking.Fits)
        .Text("family", fit => fit.Distribution.Name + (fit.HasFittedBound ? " *" : ""))
        .Number("AIC", fit => double.IsFinite(fit.Aic) ? Digits.Fixed(fit.Aic, 1) : Digits.Unknown)
        .Number("A²", fit => double.IsFinite(fit.AndersonDarling) ? Digits.Fixed(fit.AndersonDarling, 3) : Digits.Unknown)
        .Number("0.1%", fit => Digits.Value(Used(fit).Quantile(1e-3), 4))
        .Number("99.9%", fit => Digits.Value(Used(fit).Isf(1e-3), 4))
        .Text("estimates ± standard errors", Estimates)
        .Toned(fit => fit.Aic <= Best.Aic + Equal ? Tone.Plain : Tone.Quiet)
        .Build();

    private IEnumerable<Block> Remarks()
    {
        yield return new Prose(
            "Lower is better for both AIC and A² (Anderson–Darling). 0.1% and 99.9% are quantiles of the " +
            (Best.Posterior is null ? "fit." : "predictive distribution; the rest is by maximum likelihood."),
            Tone.Quiet);
        if (ranking.Fits.Any(fit => fit.HasFittedBound))
            yield return new Prose("* It has a bound close to the data, and makes anything beyond that impossible.", Tone.Quiet);
        var equals = ranking.Fits.Where(fit => fit.Aic <= Best.Aic + Equal).Select(fit => fit.Distribution.Name).ToList();
        if (equals.Count > 1)
            yield return new Prose($"The data cannot tell {Words.List(equals)} apart, but their tails differ. Choose on physical grounds.");
        if (FitErrors.IsRejected(Best))
            yield return new Prose($"Even {Best.Distribution.Name} fits poorly. The data may mix several populations.", Tone.Doubt);
    }

    private IEnumerable<Block> Lines()
    {
        yield return new Verbatim(LineFor(Best), Tone.Strong);
        if (Best.Posterior is not null)
            yield break;
        yield return new Prose("Or, to follow the file and be warned of a design point far outside the data:", Tone.Quiet);
        yield return new Verbatim($"let {Variable()} ~ {Call(Best)}");
        if (Best.Data.Count <= ShortRecord.MostValues)
            yield return new Prose("So few values leave the parameters uncertain. `--method bayes` carries that into the tails.");
        foreach (var block in Tail.Both.SelectMany(Advice))
            yield return block;
    }

    // A bound is on the unsafe side only where failure lies beyond it, so each end has advice of its own.
    private IEnumerable<Block> Advice(Tail tail)
    {
        if (tail.FittedBound(Best) is not { } bound)
            yield break;
        var (beyond, values, end, otherEnd) = tail.IsUpper ? ("above", "high", "upper", "lower") : ("below", "low", "lower", "upper");
        var warning = $"{Best.Distribution.Name} makes values {beyond} {Digits.Value(bound, 4)} impossible. " +
            $"If {values} values cause failure and that bound is not physical, ";
        if (tail.MoreCautious(Best, ranking.Fits) is not { } open)
        {
            yield return new Prose(warning + $"choose on other grounds: no family that fits has a heavier {end} tail.", Tone.Doubt);
            yield break;
        }

        var caveat = tail.Opposite.IsAsHeavy(open, Best) ? "" : $" (but a lighter {otherEnd} one)";
        yield return new Prose(warning + $"this has a heavier {end} tail{caveat}:", Tone.Doubt);
        yield return new Verbatim(LineFor(open));
    }

    private string Call(Fit fit) =>
        $"fit({fit.Distribution.Name}, {Source()}{(fit.Method == Fit.ByLikelihood ? "" : $", method = {Quoted(fit.Method)}")})";

    private string Source() =>
        $"csv({Quoted(query.File)}" +
        (query.Sheet is { } sheet ? $", sheet = {Quoted(sheet)}" : "") +
        (query.Name is not null ? $", column = {Quoted(data.Column)}" : "") +
        (query.Number is { } number ? $", column = {Words.Number(number)}" : "") +
        (query.DecimalMark is { } mark ? $", decimal = \"{mark}\"" : "") +
        (query.Missing.Count > 0 ? $", missing = [{string.Join("; ", query.Missing.Select(Quoted))}]" : "") + ")";

    // The header's words before any unit, if they make a name that is free.
    private string Variable()
    {
        var words = string.Concat(data.Column.Split('(', '[')[0].Select(c => char.IsLetterOrDigit(c) ? c : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var name = string.Join('_', words);
        var isFree = name.Length is > 0 and <= 30 && Analysis.CatalogWith(Distributions.Catalogue.BuiltIn).Find(name) is null;
        return isFree && !Script.Check($"let {name} = 1").HasErrors && char.IsLetter(name[0]) ? name : "X";
    }
}
