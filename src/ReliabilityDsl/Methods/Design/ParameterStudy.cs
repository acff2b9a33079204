using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Methods.Design;

/// <summary>A constant to vary, and the method to run at each of its values.</summary>
/// <param name="Name">The constant's name.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="ProblemAt">The problem at a value in SI; it throws a script error where that value is wrong.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Kind">How the method works.</param>
/// <param name="FieldNames">The fields of the method's results.</param>
/// <param name="Solve">The method.</param>
internal sealed record ParameterStudy(
    string Name,
    Unit Unit,
    Func<double, Problem> ProblemAt,
    string Method,
    MethodKind Kind,
    IEnumerable<string> FieldNames,
    Func<Problem, RunContext, AnalysisResult> Solve)
{
    private static readonly Code Invalid = new(
        "invalid-value",
        "`design` or `sweep` tried a value of the constant that makes the script wrong, such as one that gives a negative sd or a " +
        "correlation above 1. The other values are not affected.");

    /// <summary>Binds the subject with the constant left open, or gives null if it cannot be bound so.</summary>
    public Func<Problem?> Symbolic { get; init; } = () => null;

    public AnalysisResult At(double value, RunContext context) =>
        Attempt(() => SolverOf(ProblemAt(value)), error => Wrong(Method, FieldNames, Describe(value, 10), error), context);

    /// <summary>Binds the script at some values and runs a method there, unless the values make the script wrong.</summary>
    public static AnalysisResult Attempt(
        Func<Func<RunContext, AnalysisResult>> bind, Func<ScriptException, AnalysisResult> whenWrong, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        Func<RunContext, AnalysisResult> solve;
        try
        {
            solve = bind();
        }
        catch (ScriptException error)
        {
            return whenWrong(error);
        }

        // A sampling method that was cancelled returns its estimate so far, which must not pass for an answer.
        var result = solve(context);
        context.Cancellation.ThrowIfCancellationRequested();
        return result;
    }

    public static InvalidPointResult Wrong(string method, IEnumerable<string> fieldNames, string values, ScriptException error) =>
        new(method, fieldNames, Invalid.Warning($"The script is wrong with {values}: {error.Message}"));

    /// <summary>"a = 55 in^2".</summary>
    public string Describe(double value, int digits = 6) => $"{Name} = {Show(value, digits)}";

    /// <summary>"55 in^2".</summary>
    public string Show(double value, int digits = 6) => $"{Words.Number(Unit.FromSI(value), digits)} {Unit.Symbol}".TrimEnd();

    private Func<RunContext, AnalysisResult> SolverOf(Problem problem) => context => Solve(problem, context);
}
