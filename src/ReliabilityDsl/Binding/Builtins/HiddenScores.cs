using ReliabilityDsl.Data;
using ReliabilityDsl.Distributions.Bayes;
using ReliabilityDsl.Distributions.Families;
using ReliabilityDsl.Model;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>Declares the hidden variables of a Bayesian fit, named as the coordinates of one whole, whose importance is reported.</summary>
internal static class HiddenScores
{
    public static Law LawOf(Invocation call, Fit fit, ParameterPosterior posterior)
    {
        var owner = OwnerName(call, fit);
        var scores = posterior.Parameters.Select(parameter =>
        {
            var name = $"{StatisticalUncertainty.Label} of {owner}#{parameter}";
            var standard = new LawValue(new FixedLaw(new Normal(0, 1)), Unit.None);
            return ((NumberValue)StatementBinder.NewVariable(call.Expansion, name, standard, call.Span, posterior)).Node;
        });
        return new FittedLaw(fit.Distribution.Name, posterior, [.. scores]);
    }

    // Names are keys, so a statement's further fits are numbered.
    private static string OwnerName(Invocation call, Fit fit)
    {
        var statement = call.Expansion.Statement;
        var owner = fit.Name is null or "_" ? SyntaxNames.Defined(statement.Syntax).Select(name => name.Name).FirstOrDefault() : fit.Name;
        var name = owner is null or "_" ? $"line {Words.Count(statement.Syntax.Span.Line)}" : owner;
        var ordinal = statement.Notes.Count(note => note is Fit { Posterior: not null });
        return ordinal == 1 ? name : $"{name} (fit {Words.Count(ordinal)})";
    }
}
