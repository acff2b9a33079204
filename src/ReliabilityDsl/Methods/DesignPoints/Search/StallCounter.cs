namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>Counts the steps since an iteration last halved its error.</summary>
internal sealed class StallCounter(double firstError)
{
    private double toHalve = firstError;

    public int IdleSteps { get; private set; }

    public void Add(double error)
    {
        IdleSteps++;
        if (error < 0.5 * toHalve)
        {
            toHalve = error;
            IdleSteps = 0;
        }
    }
}
