namespace CMfgTwin.Solvers;

/// <summary>
/// Anneals a plan's options, sequence and choices, and has the timetable time every move. That is slow, but it needs to
/// know no rule, and it can reach every plan: also one in which a step leaves a gap unused.
/// </summary>
internal sealed class TimetableAnnealer(Workbench bench)
{
    /// <summary>The first temperature at full heat, as a share of what a move for the worse usually loses.</summary>
    private const double ShareOfUsualLoss = 0.4;
    private const double LastShareOfHeat = 0.05;

    /// <summary>The usual loss follows about so many of the last moves for the worse.</summary>
    private const int LossesRemembered = 100;

    private const double ShareOfBranchMoves = 0.1;
    private const double ShareOfOrderMoves = 0.15;
    private const double ShareOfOptionMoves = 0.4;

    /// <summary>Some plans lie two moves away, with a much worse one between.</summary>
    private const double ShareOfFurtherMoves = 0.25;

    private readonly Problem problem = bench.Problem;
    private readonly RandomStream random = bench.Random;
    private readonly StepList list = new(bench.Problem, new Blocks(bench.Problem));
    private readonly Solution current = new(bench.Problem);
    private readonly Solution tried = new(bench.Problem);

    /// <summary>It spends the rest of the child's effort.</summary>
    public void Improve(Solution start, Regimen regimen)
    {
        current.CopyFrom(start);
        var fitness = bench.Evaluate(current);
        Load();
        var (meanLogLoss, losses) = (double.NegativeInfinity, 0);
        var reach = Math.Min(problem.StepCount - list.FirstFree, regimen.Reach);
        for (var cooling = new Cooling(bench, 1, regimen.Heat * ShareOfUsualLoss, LastShareOfHeat); cooling.GoesOn();)
        {
            tried.CopyFrom(current);
            do
                Change(list.Steps[Math.Min(list.FirstFree + random.Below(reach), problem.StepCount - 1)]);
            while (random.Chance(ShareOfFurtherMoves));
            list.Steps.CopyTo(tried.Sequence, 0);
            list.Undo();
            var found = bench.Evaluate(tried);
            var rise = bench.Direction.Difference(found, fitness);
            if (rise > Direction.Noise && found.CompareTier(fitness) == 0)
            {
                losses = Math.Min(losses + 1, LossesRemembered);
                meanLogLoss = losses == 1 ? Math.Log(rise) : double.Lerp(meanLogLoss, Math.Log(rise), 1.0 / losses);
            }

            if (rise > Direction.Noise - cooling.Temperature * Math.Exp(meanLogLoss) * Math.Log(random.Share()))
                continue;
            fitness = found;
            current.CopyFrom(tried);
            Load();
            if (bench.IsNewsDue)
                bench.TellNews();
        }
    }

    private void Load()
    {
        list.Arrange(current.Sequence);
        list.Keep();
    }

    private void Change(int step)
    {
        if (problem.Choices.Count > 0 && random.Chance(ShareOfBranchMoves))
        {
            var choice = random.Below(problem.Choices.Count);
            tried.Branches[choice] = random.Other(tried.Branches[choice], problem.Choices[choice].BranchCount);
        }
        else if (problem.OptionCountOf(step) > 1 && random.Chance(ShareOfOptionMoves))
        {
            var first = problem.FirstOption[step];
            tried.Options[step] = first + random.Other(tried.Options[step] - first, problem.OptionCountOf(step));
            if (random.Chance(0.5))
                PassOnLane(step);
        }
        else if (random.Chance(ShareOfOrderMoves))
        {
            list.ShiftOrder(problem.OrderOf[step], random.Distance(problem.StepCount));
        }
        else if (random.Chance(0.5))
        {
            PassOnLane(step);
        }
        else
        {
            list.Move(step, list.Position[step] + random.Distance(problem.StepCount));
        }
    }

    /// <summary>Takes a step past a few of its lane's others, in either direction.</summary>
    private void PassOnLane(int step)
    {
        var (lane, direction) = (problem.LaneOf[tried.Options[step]], random.Chance(0.5) ? 1 : -1);
        var position = list.Position[step];
        for (var left = random.Few(); left > 0 && (uint)(position += direction) < problem.StepCount;)
            left -= problem.LaneOf[tried.Options[list.Steps[position]]] == lane ? 1 : 0;
        list.Move(step, position);
    }
}
