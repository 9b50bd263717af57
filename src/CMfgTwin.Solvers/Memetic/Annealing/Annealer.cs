namespace CMfgTwin.Solvers;

/// <summary>
/// Improves a plan by simulated annealing, measuring every move with the plain timetable. That serves any objective
/// and limit. The temperature follows the size of the small uphill moves, so it needs no scale.
/// </summary>
internal sealed class Annealer(Workbench bench, Pressure pressure, Pricing pricing)
{
    /// <summary>The share of uphill moves that count as small.</summary>
    private const double SmallShare = 0.15;

    /// <summary>Below this, a move changed a tie-break only.</summary>
    private const double LeastRise = 1e-5;

    private readonly PlanMoves moves = new(bench, pressure, pricing);
    private readonly Solution trial = new(bench.Problem);

    public void Improve(Solution current, long until)
    {
        if (!bench.MayGoOn(until))
            return;
        var (random, first) = (bench.Random, bench.Spent);
        var fitness = bench.Evaluate(current);
        moves.Settle(current);
        // A short run has no time to cool from a high temperature.
        var heat = random.Share() * Math.Min(1, (until - first) / (30.0 * bench.Problem.StepCount));
        var (smallRise, rises) = (0.0, 0);
        while (bench.MayGoOn(until))
        {
            trial.CopyFrom(current);
            moves.Make(trial);
            var trialFitness = bench.Evaluate(trial);
            var rise = bench.Direction.Difference(trialFitness, fitness);
            if (rise > LeastRise)
            {
                smallRise =
                    ++rises <= 8
                        ? rises == 1
                            ? rise
                            : Math.Min(rise, smallRise)
                        : smallRise * (rise < smallRise ? 1 - 0.2 * (1 - SmallShare) : 1 + 0.2 * SmallShare);
            }

            var temperature = rise > LeastRise && rises > 8 ? heat * smallRise * (until - bench.Spent) / (until - first) : 0;
            if (rise > 1e-11 && (rise > 20 * temperature || !random.Chance(Math.Exp(-rise / temperature))))
                continue;
            current.CopyFrom(trial);
            fitness = trialFitness;
            moves.Settle(current);
        }
    }
}
