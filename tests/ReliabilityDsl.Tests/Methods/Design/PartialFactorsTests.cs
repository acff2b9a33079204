using ReliabilityDsl.Results;
using ReliabilityDsl.Tests.Methods.FirstOrder;
using static ReliabilityDsl.Tests.Methods.FirstOrder.Models;

namespace ReliabilityDsl.Tests.Methods.Design;

internal sealed class PartialFactorsTests
{
    [Test]
    public void GivesNegativeVariablesTheRolesAndFactorsOfTheirMagnitudes()
    {
        var positive = Analyse<FactorsResult>("let M ~ Normal(100, 15)\nlet R ~ Normal(200, 20)", "factors(R - M)");
        var negative = Analyse<FactorsResult>("let M ~ Normal(-100, 15)\nlet R ~ Normal(-200, 20)", "factors(M - R)");

        // β = 4 and α = (0.6, −0.8), so both design values are 136.
        Assert.That(negative.Role, Is.EqualTo(positive.Role));
        Assert.That(negative.PartialFactor!.Values, Is.EqualTo(new[] { 1.36, 200 / 136.0 }).Within(1e-6));
    }

    // β = 3 with α = (−0.6, 0.8), so both design values are 14.6.
    [Test]
    public void DividesAResistanceAndMultipliesALoad()
    {
        var result = Analyse<FactorsResult>(
            "let R ~ Normal(20, 3)\nlet S ~ Normal(5, 4)", "factors(R - S, characteristic = [(R, Phi(-1))])");

        Assert.That(result.CharacteristicValue!.Values, Is.EqualTo(new[] { 17.0, 5 }).Within(1e-9));
        Assert.That(result.PartialFactor!.Values, Is.EqualTo(new[] { 17 / 14.6, 14.6 / 5 }).Within(1e-9));
        Assert.That(result.Role!.Values, Is.EqualTo(new[] { VariableRole.Resistance, VariableRole.Load }));
    }

    // The correlation drags R above its mean and makes its α positive, but more of it is still safer.
    [Test]
    public void ReadsTheRoleFromTheLimitState() => Assert.That(
        Analyse<FactorsResult>("let R ~ Normal(20, 1)\nlet S ~ Normal(5, 4)\ncorr(R, S) = 0.9", "factors(R - S)").Role!["R"],
        Is.EqualTo(VariableRole.Resistance));

    [Test]
    public void GivesNoFactorOnAZeroValue() =>
        Assert.That(Analyse<FactorsResult>(Plane, "factors(3 - x)").Codes(), Is.EqualTo(new[] { "no-partial-factor" }));

    [TestCase("[(x, 5)]")]
    [TestCase("[(x, 5%); (x, 10%)]")]
    public void RefusesWrongFractiles(string pairs) =>
        Assert.That(Scripts.Error($"{Plane}\nfactors(3 - x, characteristic = {pairs})").Code, Is.EqualTo("invalid-option"));
}
