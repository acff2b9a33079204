namespace ReliabilityDsl.Editing;

/// <summary>A part of the language that is no built-in, with the names that lead to it.</summary>
internal sealed record LanguageTopic(string[] Names, string Forms, string Summary)
{
    public static IReadOnlyList<LanguageTopic> All { get; } =
    [
        new(
            ["let", "~"],
            "let a = 50\nlet area d = pi * d^2 / 4\nlet Y ~ Weibull(mean = 38, cov = 15%)\nlet X[1..20] ~ Normal(0, 1)",
            "Defines a constant, a formula or a function with =, and a random variable, or a list of independent ones, with ~. " +
            "A distribution may use earlier variables, and is then conditional on them. A name is defined once."),
        new(
            ["corr"],
            "corr(Q, D) = 0.2\ncorr(Q, D, kind = \"normal\") = 0.2\ncorr(A, B, C) = [[1; 0.2; 0]; [0.2; 1; 0.5]; [0; 0.5; 1]]",
            "Correlates random variables (the Nataf model). The kind is \"pearson\" (the default), \"spearman\", " +
            "\"kendall\", or \"normal\" for the correlation of the underlying normals. One number sets every pair."),
        new(
            ["copula"],
            "copula(A, B) = Clayton(theta = 2)",
            "Joins two random variables by a copula: Clayton, Frank, GumbelCopula or StudentCopula."),
        new(
            ["check"],
            "check first.beta > 3",
            "States what must hold of constants and results. If it does not, the run says so and its exit code is 1."),
        new(
            ["print"],
            "print a, first.designPoint.Y\nprint \"area\", a",
            "Prints values, each after its expression. A line that holds a string is printed as it is, with spaces between."),
        new(["load", "#load"], "#load \"steel.rel\"", "Brings in the statements of another script. The path is relative to this one."),
        new(
            ["if", "then", "elif", "else"],
            "if x > 5 then 1 elif x > 2 then 2 else 3",
            "Chooses between values. The condition may depend on random variables. There is always an else."),
        new(["fun"], "fun x y -> x * y",
            "A function without a name. `f a b` and `f(a, b)` are the same call, and `x |> f` gives f its last argument."),
        new(
            ["lists", "for", "@"],
            "[1; 2; 3]   [1..10]   [0..0.5..2]   [for i in 1..n -> X[i]^2]   xs[1]   xs @ ys",
            "Items are separated by ; or by commas, and counted from 1. A range is from..to, or from..step..to. " +
            "An index may be a discrete variable, and @ joins two lists."),
        new(
            ["records", "with"],
            "let section = { b = 200<mm>; h = 500<mm> }\nsection.b\n{ section with h = 600<mm> }",
            "Values of any kind under names. Fields are separated by ; or by line ends. `with` copies a record and changes some."),
        new(
            ["operators", "not", "|>"],
            "|>    ||    &&    not    < <= > >= = <>    @    + -    * /    -x    ^    f x",
            "Loosest first. So -x^2 is -(x^2), and sqrt x + 1 is (sqrt x) + 1. A - after a value always subtracts."),
        new(
            ["units"],
            "38<ksi>   60<in^2>   2.5<kN/m^2>   10<kN*m>   x / 1<MPa>",
            "A unit stands directly after a number. Dimensions are checked before anything runs, and units are converted. SI " +
            "units take prefixes, and US customary units are known too. Dividing by one of a unit gives a plain number."),
    ];

    public static LanguageTopic? Named(string word) => All.FirstOrDefault(topic => topic.Names.Contains(word));
}
