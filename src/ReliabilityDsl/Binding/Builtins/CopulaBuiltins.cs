using ReliabilityDsl.Dependence;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

internal sealed class CopulaBuiltins : IBuiltinSource
{
    private const double Strongest = 500;

    public string Group => "Copulas";

    public IEnumerable<Builtin> Builtins =>
    [
        Of("Clayton", ["theta"], "Joins low values most strongly. Kendall's tau is theta/(theta + 2); theta is above -1.", call =>
            new ClaytonCopula(Read(call, "theta", Math.BitIncrement(-1), Strongest))),
        Of("Frank", ["theta"], "Treats both tails alike and joins neither strongly. theta may have either sign.", call =>
            new FrankCopula(Read(call, "theta", -Strongest, Strongest))),
        Of("GumbelCopula", ["theta"], "Joins high values most strongly. Kendall's tau is 1 - 1/theta; theta is at least 1.", call =>
            new GumbelCopula(Read(call, "theta", 1, Strongest))),
        Of("StudentCopula", ["rho", "df"], "Joins both tails, the more strongly the lower df is. Kendall's tau is 2 asin(rho)/pi.", call =>
            new StudentCopula(Read(call, "rho", -1, 1), Read(call, "df", 1, 1e6))),
    ];

    private static Builtin Of(string name, string[] options, string summary, Func<Invocation, Copula> create) =>
        new(name, [], summary, call => new CopulaValue(create(call))) { Options = options };

    private static double Read(Invocation call, string name, double least, double most)
    {
        var argument = call.Required(name);
        var value = argument.AsPlainConstant(call.Expansion, $"`{name}`");
        return value >= least && value <= most ? value : throw ValueErrors.OutOfRange(
            argument.Span,
            $"`{name}` of {call.Builtin.Name} must be between {Words.Number(least)} and {Words.Number(most)}, not {Words.Number(value)}.");
    }
}
