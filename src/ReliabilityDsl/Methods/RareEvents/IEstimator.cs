using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>A method that is ready to sample, and can be taken up again for a smaller c.o.v.</summary>
internal interface IEstimator
{
    /// <summary>What to call it in a sentence.</summary>
    string Title { get; }

    RunningEstimate Estimate { get; }

    /// <summary>Samples until the c.o.v. is reached or the budget is spent.</summary>
    void Run(double cov, Budget budget);

    /// <summary>A result with this method's own fields, and as yet no estimate.</summary>
    SamplingResult Describe(Problem problem);
}
