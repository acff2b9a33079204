using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Tables, roots, integrals and differential equations that cannot be worked out.</summary>
internal static class CalculusErrors
{
    private static readonly Code BadTable = new(
        "bad-table", "A table for `interpolate` needs two or more finite points, as many ys as xs, and xs that rise strictly.");

    private static readonly Code NoValue = new(
        "no-solution",
        "A `root`, `integrate`, `ode` or `interpolate` of constants has no value: f does not change sign or does so at a pole, " +
        "the integral diverges, the solution blows up or runs out of steps, or x is outside the table. " +
        "Where something in it is random, just those samples are undefined. The numbers in the message are in SI.");

    private static readonly Code InnerExternal = new(
        "external-in-function",
        "`root`, `integrate` and `ode` evaluate their function up to thousands of times for each sample, so it cannot pass its " +
        "argument to an external model. Run the model at some points, and `interpolate` between them.");

    public static ScriptException Table(SourceSpan span, string message, string? hint = null) => BadTable.Error(span, message, hint);

    public static ScriptException Unsolved(SourceSpan span, string description, string? hint = null) =>
        NoValue.Error(span, $"There is no value for {description}.", hint);

    public static ScriptException External(SourceSpan span, string name) =>
        InnerExternal.Error(span, $"The function of `{name}` cannot run an external model on its argument.");
}
