namespace CMfgTwin.Core;

/// <summary>A step that leaves nothing to choose: one unit can do it, and it waits for the step before it alone, on the same clock.</summary>
internal readonly record struct ChainLink(
    int Unit,
    int Family,
    double Release,
    double Duration,
    double LagAndDuration,
    SetupTable? Setups
)
{
    /// <summary>An order's steps as a chain, or null if they are none.</summary>
    public static ChainLink[]? AllOf(Problem problem, OpenTimes times, int order)
    {
        var (first, until) = (problem.FirstStep[order], problem.FirstStep[order + 1]);
        var figures = problem.Nominal;
        for (var step = first; step < until; step++)
        {
            var option = problem.FirstOption[step];
            var arcs = problem.Arcs.Into(step);
            var hasChoice = problem.OptionCountOf(step) > 1 || problem.LaneFor(option).UnitCount > 1;
            var follows = arcs is [var arc] && arc.From == step - 1 && times.SharesClock(arc, option - 1, option);
            var needsCalendar = times.MustFit(step, option) || times.IsInstant(option);
            if (hasChoice || needsCalendar || problem.Choices.BranchOf(step) != Branch.Always)
                return null;
            if (step > first && (!follows || figures.Exit[option - 1] != Figures.NoExit))
                return null;
        }

        var chain = new ChainLink[until - first];
        for (var step = first; step < until; step++)
        {
            var option = problem.FirstOption[step];
            var (lane, duration) = (problem.LaneFor(option), figures.Duration[option]);
            var lag = step == first ? 0 : figures.Arcs.Lag(problem.Arcs.Into(step)[0], option - 1, option);
            var (family, release) = (problem.FamilyOf[step], times.Release[option]);
            chain[step - first] = new ChainLink(lane.FirstUnit, family, release, duration, lag + duration, lane.Setups);
        }

        return chain.Length > 0 ? chain : null;
    }
}
