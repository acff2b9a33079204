namespace ReliabilityDsl.Text;

/// <summary>Finds the name that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    // Up to this length, one letter changed or added often makes another word.
    private const int LongestShortWord = 5;

    private const string KeyRows = "qwertyuiop asdfghjkl zxcvbnm";
    private const string Vowels = "aeiouy";

    /// <summary>The candidate within a few typing slips of <paramref name="name"/>, or null. Case is a slip of almost no weight.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        if (name.Length > 100)
            return null;
        var allowed = name.Length <= 2 ? 0 : Math.Max(1, name.Length / 3);
        var lower = name.ToLowerInvariant();
        return candidates
            .Where(candidate => candidate != name && Math.Abs(candidate.Length - name.Length) <= allowed)
            .Select(candidate => (Name: candidate, Slips: Distance(lower, candidate.ToLowerInvariant())))
            .Where(match => match.Slips <= allowed)
            .OrderBy(match => match.Slips)
            .ThenBy(match => Distance(name, match.Name))
            .ThenByDescending(match => match.Name == name + "s")
            .ThenBy(match => match.Name, StringComparer.Ordinal)
            .Select(match => match.Name)
            .FirstOrDefault();
    }

    /// <summary>
    /// As <see cref="Nearest"/>, where the name may well be a word of its own that is not among the candidates: <c>sort</c> is no
    /// misspelt <c>sorm</c>, nor <c>median</c> a misspelt <c>mean</c>. The slip must be one that fingers or ears make.
    /// </summary>
    public static string? Mistyped(string name, IEnumerable<string> candidates) =>
        Nearest(name, candidates.Where(candidate => IsLikelySlip(name.ToLowerInvariant(), candidate.ToLowerInvariant())));

    private static bool IsLikelySlip(string typed, string meant)
    {
        if (typed.Length > LongestShortWord && meant.Length > LongestShortWord)
            return true;
        var at = typed.AsSpan().CommonPrefixLength(meant);
        if (typed.Length < meant.Length)
            return typed.AsSpan(at).SequenceEqual(meant.AsSpan(at + 1));
        if (typed.Length > meant.Length)
        {
            var isOneExtra = typed.AsSpan(at + 1).SequenceEqual(meant.AsSpan(at));
            return isOneExtra && at > 0 && (typed[at] == typed[at - 1] || AreNeighbours(typed[at], typed[at - 1]));
        }

        if (at == typed.Length || !typed.AsSpan(at + 1).SequenceEqual(meant.AsSpan(at + 1)))
            return Distance(typed, meant) <= 1;
        return AreNeighbours(typed[at], meant[at]) || (Vowels.Contains(typed[at]) && Vowels.Contains(meant[at]));
    }

    private static bool AreNeighbours(char a, char b) =>
        KeyRows.Contains($"{a}{b}", StringComparison.Ordinal) || KeyRows.Contains($"{b}{a}", StringComparison.Ordinal);

    // Optimal string alignment: insertions, deletions, substitutions and swaps of neighbours.
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                var substituted = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(substituted, 1 + Math.Min(cost[i - 1, j], cost[i, j - 1]));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
