using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>What <c>lifetime</c> says of its work.</summary>
internal static class LifeWording
{
    public static string HowFound(LifePlan plan, bool wasUnproved)
    {
        var drawn = Words.List(plan.Drawn.Select(i => plan.Model.Loads[i].Name), most: 6);
        var how = plan.Leader switch
        {
            null when plan.Drawn.Length == 0 => "Each history was searched for its first failure.",
            null => $"Histories of {drawn} were drawn, and searched for their first failure.",
            var leader => $"{leader.Name} was integrated {(leader.Process is RandomField ? "by its outcrossing rate" : "in closed form")}" +
                (plan.Drawn.Length == 0 ? "." : $", along drawn histories of {drawn}."),
        };
        return !wasUnproved ? how : $"{how} The limit state has no bounds over time, so its values were followed instead: a dip that " +
            $"lasts under 1/{Words.Number(2 / FirstFailure.LongestUnproved)} of the life could be missed.";
    }

    public static ResultWarning Undefined(LifeModel model, RunningEstimate estimate, double[] u, double time)
    {
        var when = Digits.Quantity(model.Life.Unit.FromSI(time), model.Life.Unit.Symbol, 3);
        var where = model.Fixed.Dimension > 0 ? $", with {model.Fixed.DescribePoint(u)}" : "";
        return UndefinedSamples.Weighted(
            model.Problem, estimate.Sums.Undefined, $": from about time {when}{where}", estimate.UndefinedCouldMovePf);
    }
}
