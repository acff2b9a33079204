namespace ReliabilityDsl.Results;

/// <summary>What kind of question a result answers, rising. The report opens with the highest kind that the script asks.</summary>
internal enum Question
{
    /// <summary>How something varies, or what it depends on.</summary>
    Study,

    /// <summary>How likely failure is.</summary>
    Probability,

    /// <summary>Which factors a design code needs.</summary>
    Factors,

    /// <summary>What to build.</summary>
    Decision,
}

/// <summary>How far an answer was checked, rising. Of several answers to one question, the report opens with the highest.</summary>
internal enum Rigour { MeanValue, RoughEstimate, FirstOrder, SecondOrder, Estimate, CrossChecked }

/// <summary>A result's own statement of its answer, which opens the report.</summary>
/// <param name="Question">What kind of question it answers.</param>
/// <param name="Figures">The few figures that were asked for, such as "W = 815 cm^3"; none where there is no answer.</param>
/// <param name="Basis">A sentence on what they mean and rest on.</param>
internal sealed record Finding(Question Question, IReadOnlyList<string> Figures, string Basis)
{
    /// <summary>How many figures fit on the opening line. A result that has more gives those that matter most.</summary>
    public const int MostFigures = 4;

    /// <summary>Lesser figures that qualify the answer, such as its interval.</summary>
    public IReadOnlyList<string> Qualifiers { get; init; } = [];

    /// <summary>What kind of answer it is, in a word or two.</summary>
    public string Standing { get; init; } = "estimate";

    /// <summary>Findings on one topic answer the same question, and only the best opens the report. Null for one on its own.</summary>
    public string? Topic { get; init; }

    public Rigour Rigour { get; init; } = Rigour.Estimate;

    /// <summary>β and pf, as a method that does not sample approximates them.</summary>
    public static Finding Approximation(AnalysisResult result, Rigour rigour) => new(
        Question.Probability,
        result.Pf is null ? [] : [$"β = {Digits.Beta(result)}", $"pf = {Digits.Pf(result)}"],
        $"An approximation by `{result.Method}`, which `solve` would check by sampling.")
    {
        Standing = "approximation",
        Topic = result.Problem?.Title,
        Rigour = rigour,
    };
}
