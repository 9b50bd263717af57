namespace CMfgTwin.Solvers;

/// <summary>
/// A re-plan of which only the preferred plan is wanted. It improves the plan in force in that one direction, and picks
/// its moves from the near future: what lies further off will be planned again before it happens.
/// </summary>
internal sealed class Replanning(Problem problem, Meter meter, Archive archive, ulong seed)
{
    /// <summary>More heat gains nothing in so short a run, and moves more steps.</summary>
    private const double Heat = 0.1;

    /// <summary>The near future is so many steps for each unit, and at least so many. On a plant, half or six times as many do 3% worse.</summary>
    private const int ReachPerUnit = 10;
    private const int LeastReach = 300;

    /// <summary>The share of the budget in which each objective shows its range, if that makes at least so many evaluations.</summary>
    private const double ScoutingShare = 0.08;
    private const int LeastScouting = 8;

    /// <summary>What the other objectives weigh meanwhile. Without it, needless changes would stretch their ranges.</summary>
    private const double OthersWeight = 0.2;

    private readonly Breeder breeder = new(
        new Workbench(problem, new Groundwork(problem), archive, meter) { KeepsFront = false }
    );
    private readonly Brood brood = new(problem);

    /// <summary>The archive must hold the plan in force.</summary>
    public void Run()
    {
        // The preference scales each objective by its range over a front. A short run towards each stands in for one.
        var (axes, scouting) = (problem.Objectives.Length, (long)(ScoutingShare * Course.ExpectedEvaluations(problem, 1, meter)));
        for (var axis = 0; axes > 1 && scouting >= LeastScouting && axis < axes; axis++)
        {
            var weights = new double[axes];
            Array.Fill(weights, OthersWeight);
            weights[axis] = 1;

            // No plan has fewer changes than the one in force.
            if (problem.Objectives[axis] != Objective.Changes)
                Improve(weights, scouting);
        }

        Improve(problem.Weights, meter.Left);
    }

    private void Improve(double[] weights, long effort)
    {
        if (meter.IsOver)
            return;
        brood.Direction.Aim(weights, archive);
        var regimen = new Regimen(OrderShare: 0, Heat, Math.Max(LeastReach, ReachPerUnit * problem.Model.Network.UnitCount));
        var start = archive.SolutionOf(brood.Direction.BestOf(archive));
        brood.Prepare(start, null, regimen, Hashing.Combine(seed, (ulong)meter.Spent));
        (brood.Effort, brood.TimeLimit) = (Math.Min(effort, meter.Left), meter.TimeLeft);
        breeder.Breed(brood);
        meter.Spend(brood.Spent);
        archive.OfferAll(brood.Finds);
    }
}
