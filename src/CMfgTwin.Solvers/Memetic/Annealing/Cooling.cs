namespace CMfgTwin.Solvers;

/// <summary>The temperature of one run of annealing. It falls geometrically as the child's effort is spent, up to a share.</summary>
internal struct Cooling(Workbench bench, double until, double first, double lastShare)
{
    private readonly double from = bench.Progress;
    private double knownProgress = -1;

    public double Temperature { get; private set; }

    public bool GoesOn()
    {
        if (!bench.MayGoOn(until))
            return false;

        // A hundred stages are as good as a smooth fall, and spare a power for each move.
        if (bench.Progress - knownProgress > 0.01 * (until - from))
        {
            knownProgress = bench.Progress;
            Temperature = first * Math.Pow(lastShare, (knownProgress - from) / (until - from));
        }

        return true;
    }
}
