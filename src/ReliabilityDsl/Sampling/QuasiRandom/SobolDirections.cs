using System.Numerics;

namespace ReliabilityDsl.Sampling.QuasiRandom;

/// <summary>
/// Sobol′ direction numbers, from the primitive polynomials over GF(2) in rising order. Any odd initial numbers give a Sobol′ sequence;
/// the first coordinates take, of several candidates, those that spread the points best in pairs with the coordinates before them.
/// </summary>
internal static class SobolDirections
{
    private const int Digits = 32;

    // Choosing takes work in the square of the coordinates, so only the first are chosen, and judged on their first 2¹² points.
    // These numbers are part of what a seed means.
    private const int ChosenCoordinates = 32;
    private const int Candidates = 8;
    private const int JudgedDigits = 12;

    /// <summary>For each coordinate its 32 numbers, each with its leading binary digit in the lowest bit.</summary>
    public static uint[][] Generate(int dimension)
    {
        var all = new List<uint[]> { Enumerable.Range(0, Digits).Select(k => 1u << k).ToArray() };
        foreach (var polynomial in PrimitivePolynomials().Take(dimension - 1))
        {
            var candidates = Enumerable.Range(0, Candidates).Select(candidate => Numbers(polynomial, (ulong)candidate));
            all.Add(all.Count < ChosenCoordinates ? candidates.MinBy(numbers => all.Sum(other => Unevenness(numbers, other)))!
                : candidates.First());
        }

        return [.. all];
    }

    /// <summary>Each as the bits of its coefficients. One of degree s is primitive where x has order 2ˢ − 1 modulo it.</summary>
    public static IEnumerable<uint> PrimitivePolynomials()
    {
        for (var degree = 1; degree < Digits - 1; degree++)
        {
            var order = (1u << degree) - 1;
            var primes = PrimeFactors(order);
            for (var polynomial = order + 2; polynomial < 2 * (order + 1); polynomial += 2)
            {
                if (PowerOfX(order, polynomial) == 1 && primes.TrueForAll(prime => PowerOfX(order / prime, polynomial) != 1))
                    yield return polynomial;
            }
        }
    }

    // vₖ = a₁vₖ₋₁ ⊕ … ⊕ aₛ₋₁vₖ₋ₛ₊₁ ⊕ vₖ₋ₛ ⊕ vₖ₋ₛ/2ˢ.
    private static uint[] Numbers(uint polynomial, ulong candidate)
    {
        var degree = BitOperations.Log2(polynomial);
        var numbers = new uint[Digits];
        for (var k = 0; k < degree; k++)
            numbers[k] = (1u << k) | ((uint)SplitMix.At(SplitMix.At(polynomial, candidate), (ulong)k) & ((1u << k) - 1));
        for (var k = degree; k < Digits; k++)
        {
            numbers[k] = numbers[k - degree] << degree;
            for (var j = 1; j <= degree; j++)
                numbers[k] ^= ((polynomial >> (degree - j)) & 1) * numbers[k - j];
        }

        return numbers;
    }

    // The first 2ᵐ points fill a grid of 2ᵖ by 2ᑫ cells evenly where the first m numbers have rank p + q in those leading digits.
    private static int Unevenness(uint[] first, uint[] second)
    {
        var total = 0;
        var basis = new uint[Digits];
        for (var m = 4; m <= JudgedDigits; m += 2)
        {
            var half = m / 2;
            var rank = 0;
            Array.Clear(basis);
            for (var k = 0; k < m; k++)
            {
                var vector = (first[k] & ((1u << half) - 1)) | ((second[k] & ((1u << half) - 1)) << half);
                while (vector != 0 && basis[BitOperations.Log2(vector)] != 0)
                    vector ^= basis[BitOperations.Log2(vector)];
                if (vector == 0)
                    continue;
                basis[BitOperations.Log2(vector)] = vector;
                rank++;
            }

            total += 1 << (m - rank);
        }

        return total;
    }

    private static uint PowerOfX(uint exponent, uint modulus)
    {
        var power = 1u;
        for (var bit = BitOperations.Log2(exponent); bit >= 0; bit--)
            power = Product(Product(power, power, modulus), ((exponent >> bit) & 1) + 1, modulus);
        return power;
    }

    private static uint Product(uint a, uint b, uint modulus)
    {
        var product = 0u;
        for (; b != 0; b >>= 1)
        {
            product ^= (b & 1) * a;

            // a·x, reduced: subtracting the modulus gives the smaller number just when the degree has reached its own.
            a = Math.Min(a << 1, (a << 1) ^ modulus);
        }

        return product;
    }

    private static List<uint> PrimeFactors(uint number)
    {
        var primes = new List<uint>();
        for (var divisor = 3u; number > 1; divisor += 2)
        {
            if (number % divisor == 0)
                primes.Add(divisor);
            while (number % divisor == 0)
                number /= divisor;
        }

        return primes;
    }
}
