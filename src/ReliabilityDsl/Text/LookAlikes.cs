using System.Text;

namespace ReliabilityDsl.Text;

/// <summary>Letters that look the same and are not, as word processors and PDF files give them: µ and μ, ﬁ and fi, 𝑥 and x.</summary>
internal static class LookAlikes
{
    // Each character of the first string stands for the one below it: signs and variant forms, then Greek and Cyrillic twins of Latin.
    private const string Odd = "\u00B5\u2126\u212A\u212B∆ϕϵϑϱϰℎℓº˚∘" + "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο" + "АВЕКМНОРСТХаеорсух";
    private const string Usual = "\u03BC\u03A9K\u00C5Δφεθρκhl°°°" + "ABEZHIKMNOPTYXo" + "ABEKMHOPCTXaeopcyx";

    // Unicode's mathematical letters, in which equation editors write, are these alphabets over again in one style after another.
    private const string Latin = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    private const string Greek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";
    private const int FirstLatin = 0x1D400;
    private const int LastLatin = 0x1D6A3;
    private const int FirstGreek = 0x1D6A8;
    private const int LastGreek = 0x1D7C9;

    /// <summary>Takes names that look alike as equal.</summary>
    public static IEqualityComparer<string> Comparer { get; } =
        EqualityComparer<string>.Create((a, b) => Plain(a!) == Plain(b!), name => Plain(name).GetHashCode(StringComparison.Ordinal));

    /// <summary>The one spelling of all that look like this name.</summary>
    public static string Plain(string name) => Ascii.IsValid(name) ? name : string.Concat(name.EnumerateRunes().Select(Plain));

    /// <summary>The name itself if it is there, else the first that looks like it, else null.</summary>
    public static string? Among(IEnumerable<string> names, string name) =>
        names.Contains(name) ? name : names.FirstOrDefault(other => Comparer.Equals(other, name));

    private static string Plain(Rune letter) => letter.Value switch
    {
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        'ﬅ' or 'ﬆ' => "st",
        '℃' => "°C",
        '℉' => "°F",
        >= FirstLatin and <= LastLatin => Latin[(letter.Value - FirstLatin) % Latin.Length].ToString(),
        >= FirstGreek and <= LastGreek => Plain(new Rune(Greek[(letter.Value - FirstGreek) % Greek.Length])),
        <= char.MaxValue when Odd.IndexOf((char)letter.Value) is >= 0 and var at => Usual[at].ToString(),
        _ => letter.ToString(),
    };
}
