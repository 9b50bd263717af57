namespace CMfgTwin.Solvers;

/// <summary>The best plan that a graph has held, by the tariff. It is measured in full only once, at the end of a run.</summary>
internal sealed class BestSoFar(Workbench bench)
{
    private readonly Solution solution = new(bench.Problem);
    private readonly int[] units = new int[bench.Problem.StepCount];

    /// <summary>Counted from the plan that the run began with.</summary>
    public double Score { get; private set; }

    public void Forget() => Score = 0;

    /// <summary>Takes the graph's plan if its score is the least yet.</summary>
    public void Offer(double score)
    {
        if (score >= Score - Direction.Noise)
            return;
        Score = score;
        solution.CopyFrom(bench.Graph.Solution);
        bench.Graph.Queues.UnitOf.CopyTo(units, 0);
    }

    /// <summary>If the run has found anything, puts it back into the graph and hands it in.</summary>
    public void Record()
    {
        if (Score == 0)
            return;
        bench.Graph.Load(solution, units);
        bench.Record();
    }
}
