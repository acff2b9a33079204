using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>Finds the unit of the argument of a function that a built-in applies between two bounds.</summary>
internal static class ArgumentUnits
{
    /// <summary>Null where the bounds are 0, infinite or left out, which fits any unit.</summary>
    public static Unit? OfBounds(Invocation call, params Argument?[] bounds)
    {
        var given = bounds.OfType<Argument>().ToList();
        return given.TrueForAll(bound => bound.AsNumber().FitsAnyDimension)
            ? null
            : LawBuilder.UnitOf(call.Expansion, given.ConvertAll(bound => (bound, 1)));
    }

    /// <summary>If the bounds do not tell the unit, it is none, or else the script's unit in which the formula makes sense.</summary>
    public static (T Body, Unit Unit) InSomeUnit<T>(Invocation call, Unit? known, Func<Unit, T> expand)
    {
        try
        {
            return (expand(known ?? Unit.None), known ?? Unit.None);
        }
        catch (ScriptException error) when (known is null && UnitErrors.IsMismatch(error))
        {
            foreach (var unit in call.Expansion.Script.OwnUnits.Values.OrderBy(unit => unit.Symbol, StringComparer.Ordinal))
            {
                try
                {
                    return (expand(unit), unit);
                }
                catch (ScriptException other) when (UnitErrors.IsMismatch(other))
                {
                    // The error for a plain number is the one that is reported.
                }
            }

            throw;
        }
    }
}
