using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Proof;

/// <summary>Standard normal space, split into what is proved safe, proved to fail and undecided, with the probability of each.</summary>
internal sealed class Partition
{
    // Cells cover a cube of this half-width. Outside it lies 1e-15 for each coordinate; where that matters, the cube is doubled, up to
    // a size whose outside, 1e-224, is beyond any use.
    private const double FirstReach = 8;
    private const double LastReach = 32;

    // The outside matters when it is more than this share of the bound.
    private const double OutsideShare = 1e-6;

    // Allows for the error in Φ, in the sums, and in the products over the sides.
    private const double Rounding = 1e-7;

    private readonly Subdivision cells;
    private readonly int dimension;
    private double reach = FirstReach;
    private double charged;

    public Partition(LimitState limitState)
    {
        dimension = limitState.Dimension;
        cells = new Subdivision(limitState, Envelope.Probability);
        cells.Add(Cell.Cube(dimension, reach));
        Total();
    }

    /// <summary>The probability of the boxes that are proved to fail.</summary>
    public double Failed { get; private set; }

    /// <summary>The total of the undecided cells' envelopes: a bound on the probability that fails in them, or is undefined.</summary>
    public double Undecided { get; private set; }

    /// <summary>A bound on the probability outside the cube that the cells cover.</summary>
    public double Outside => 2.0 * dimension * StandardNormal.Sf(reach);

    /// <summary>Certain to hold pf, whether undefined values count as failures or not.</summary>
    public Interval Bounds { get; private set; } = new(0, 1);

    /// <summary>Whether more work could tighten the bounds.</summary>
    public bool CanRefine => cells.Largest is not null && cells.HasRoom;

    public IReadOnlyList<JudgedCell> FailedCells => cells.Failed;

    public IEnumerable<JudgedCell> UndecidedCells => cells.Undecided;

    /// <summary>The node that a cell's cut speaks of.</summary>
    public Node NodeOf(Inequality cut) => cells.Judge.NodeOf(cut);

    /// <summary>The undecided cells as plain data.</summary>
    public ProvedParts Parts() => new([.. cells.Undecided.Select(PartOf)], reach);

    /// <summary>Splits cells until the budget is spent, or the undecided part is within <paramref name="share"/> of the failed.</summary>
    public void Refine(Budget budget, double share, CancellationToken cancellation)
    {
        var nextTotal = 0;
        for (var splits = 0; Charge(budget) && !cancellation.IsCancellationRequested; splits++)
        {
            // Adding up costs as much as the cells are many, so it is done ever more rarely.
            if (splits >= nextTotal || !CanRefine)
            {
                nextTotal = splits + 1 + (cells.Count / 8);
                Total();
                if (reach < LastReach && Outside > OutsideShare * (Failed + Undecided)
                    && 2L * dimension * dimension < Subdivision.MostSides)
                {
                    DoubleReach();
                    continue;
                }

                if (!CanRefine || Undecided <= share * Failed)
                    break;
            }

            cells.SplitLargest();
        }

        Total();
    }

    private ProvedPart PartOf(JudgedCell judged) => new(
        judged.Cell.Low, judged.Cell.High, judged.Envelope.Tilt, judged.Envelope.Offset,
        Array.ConvertAll(judged.Cell.Cuts, cut => (NodeOf(cut), cut.Threshold, cut.IsBelow)));

    private bool Charge(Budget budget)
    {
        budget.Charge(cells.Judge.Work - charged);
        charged = cells.Judge.Work;
        return budget.WorkLeft > 0;
    }

    // The shell between the two cubes, as two slabs for each coordinate.
    private void DoubleReach()
    {
        var rest = Cell.Cube(dimension, 2 * reach);
        for (var i = 0; i < dimension; i++)
        {
            cells.Add(rest.Below(i, -reach));
            cells.Add(rest.Above(i, reach));
            rest = rest.Above(i, -reach).Below(i, reach);
        }

        reach *= 2;
    }

    // A cut can raise the total, as both parts are bounded over the same box. The best bound so far stands.
    private void Total()
    {
        Failed = cells.FailedTotal;
        Undecided = cells.UndecidedTotal;
        Bounds = new Interval(Failed * (1 - Rounding), Math.Min(Bounds.High, (Failed + Undecided + Outside) * (1 + Rounding)));
    }
}
