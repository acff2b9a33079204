using ReliabilityDsl.Methods.Budgets;

namespace ReliabilityDsl.Tests.Methods.Budgets;

internal sealed class BudgetTests
{
    [Test]
    public void AStageGetsItsShareOfWhatIsLeftAndSpendsItsParentsToo()
    {
        var whole = new Budget(1000, 5000);
        whole.For(new BudgetStage(0.5)).Spend(200, workEach: 5);
        var next = whole.For(new BudgetStage(0.25));
        Assert.That((next.EvaluationsLeft, next.WorkLeft), Is.EqualTo((200, 1000)));
    }

    [Test]
    public void UnderSamplesAStageHasItsOtherShareAndKeepsToItsCapsAtAnyDepth()
    {
        var inner = new Budget(1000, double.MaxValue) { UsualWork = 400, IsSetBySamples = true }.For(BudgetPlan.Rest);
        var stage = new BudgetStage(0.25) { ShareOfSamples = 0.5, MostOfUsualWork = 0.5 };
        Assert.That((inner.For(stage).EvaluationsLeft, inner.For(stage).WorkLeft), Is.EqualTo((500, 200)));
        Assert.That(inner.For(stage with { MostWork = 150 }).WorkLeft, Is.EqualTo(150));
    }
}
