namespace CMfgTwin.Solvers;

/// <summary>
/// Lets dispatchers of many temperaments build a plan. Then it goes through the best plan window by window, and lets
/// others rebuild it from each window on: what suits a full shop need not suit one that is running empty.
/// </summary>
internal sealed class DispatchSearch(Workbench bench, Tariff tariff)
{
    /// <summary>The share of a new child's effort that it takes, of which a third goes to whole plans.</summary>
    private const double Share = 0.15;

    /// <summary>More tries for a window than these rarely find anything.</summary>
    private const int MostTries = 40;

    /// <summary>On plants, so many end 1 to 10% better than whole plans alone.</summary>
    private const int Windows = 12;

    /// <summary>A large population needs its founders to differ, by this much in their orders' priorities.</summary>
    private const double NoiseForFounders = 2;

    private readonly Dispatching dispatching = new(bench, tariff);
    private Temperament best;

    /// <summary>The child gives the branches, and is used up.</summary>
    public void Improve(Brood brood, Solution child)
    {
        best = Temperament.Usual with { Noise = brood.Regimen.Swaps ? NoiseForFounders : 0 };
        for (var window = 0; window < Windows; window++)
        {
            var until = Share * (1 + 2.0 * window / (Windows - 1)) / 3;
            var kept = (int)((long)bench.Problem.StepCount * window / Windows);
            for (var tries = 0; tries < MostTries && bench.MayGoOn(until); tries++)
            {
                if (window > 0)
                    child.CopyFrom(brood.Best);
                Try(child, kept, isNearBest: window > 0 || tries % 2 == 0);
            }
        }
    }

    /// <summary>Queues of thousands make a dispatcher slow. One that has begun may still finish, as its plan is worth much.</summary>
    private void Try(Solution child, int kept, bool isNearBest)
    {
        var drawn = Temperament.Draw(bench.Random, best.Noise);
        var temperament = isNearBest ? best.Towards(drawn, bench.Random.Share() / 2) : drawn;
        if (!dispatching.TryBuild(child, temperament, kept, until: 1))
            return;
        bench.Evaluate(child);
        if (bench.HasImproved)
            best = temperament;
    }
}
