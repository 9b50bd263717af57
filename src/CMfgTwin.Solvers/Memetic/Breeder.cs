namespace CMfgTwin.Solvers;

/// <summary>Makes children and improves them, on one thread. Nothing of one child carries over to the next.</summary>
internal sealed class Breeder
{
    private readonly Workbench bench;
    private readonly Pressure pressure;
    private readonly Construction construction;
    private readonly Recombination recombination;
    private readonly TabuSearch tabuSearch;
    private readonly Annealer annealer;
    private readonly Solution child;

    public Breeder(Problem problem, Bounds bounds, Archive archive, Meter meter)
    {
        bench = new Workbench(problem, archive, meter);
        pressure = new Pressure(bench, bounds);
        var pricing = new Pricing(bench);
        construction = new Construction(bench, pricing);
        recombination = new Recombination(bench);
        tabuSearch = new TabuSearch(bench, pressure, pricing);
        annealer = new Annealer(bench, pressure, pricing);
        child = new Solution(problem);
    }

    public void Breed(Brood brood)
    {
        if (brood.Effort == 0)
            return;
        bench.Begin(brood);
        if (brood.Parent is null)
            construction.Build(child, isNoisy: brood.Effort > 1);
        else if (brood.Mate is null)
            child.CopyFrom(brood.Parent);
        else
            recombination.Cross(brood.Parent, brood.Mate, child);

        bench.Evaluate(child);
        tabuSearch.Improve(child, until: (long)(brood.Effort * TabuShare()));
        child.CopyFrom(brood.Best);
        annealer.Improve(child, until: brood.Effort);
    }

    /// <summary>Heads and tails tell much about a longest path, and less about a sum.</summary>
    private double TabuShare() =>
        !TabuSearch.Serves(bench.Problem) ? 0
        : pressure.IsMakespanAlone
            ? bench.Problem.IsReplan ? 0.6
                : 1
        : bench.Direction.SlopeOf(Objective.Makespan) > 0 ? 0.2
        : 0.05;
}
