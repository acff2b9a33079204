using ReliabilityDsl.Running;

namespace ReliabilityDsl.Tests.Running;

/// <summary>β = (a − 5)/√(Var R + Var S − 2·Cov) throughout.</summary>
internal sealed class ReplSessionTests
{
    private ReplSession session = null!;

    [SetUp]
    public void Define()
    {
        session = new ReplSession();
        session.Submit("let a = 20\nlet R ~ Normal(a, 3)\nlet S ~ Normal(5, 4)\nlet g = R - S\nlet r = form g\nprint 1");
    }

    [Test]
    public void WhatDependsOnARedefinedNameFollows()
    {
        var run = session.Submit("let a = 25");
        Assert.Multiple(() =>
        {
            Assert.That(run.Results.Last(result => result.Name == "r").Beta, Is.EqualTo(4).Within(1e-9));
            Assert.That(run.Printed, Is.Empty);
        });
    }

    [Test]
    public void RedefinitionMayUseANewerName()
    {
        session.Submit("let b = 5");
        Assert.That(session.Submit("let a = 3 * b").Results.Last(result => result.Name == "r").Beta, Is.EqualTo(2).Within(1e-9));
    }

    [Test]
    public void WrongEntryChangesNothing() => Assert.Multiple(() =>
    {
        Assert.That(session.Submit("let a = \"text\"").HasErrors, Is.True);
        Assert.That(session.Submit("let a = ").HasErrors, Is.True);
        Assert.That(session.Submit("r.beta + a").Printed.Single().Text, Is.EqualTo("23"));
    });

    [Test]
    public void CorrelationMayBeStatedAgain()
    {
        session.Submit("corr(R, S) = 0.5");
        session.Submit("corr(R, S) = -1");
        Assert.That(session.Submit("form g").Results.Single().Beta, Is.EqualTo(15.0 / 7).Within(1e-9));
    }
}
