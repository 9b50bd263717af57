namespace CMfgTwin.Core;

/// <summary>Compares a plan with an earlier one as anybody can who has the two: by services and starts.</summary>
internal static class MovedSteps
{
    /// <summary>The fewest steps that explain the change, by their new starts.</summary>
    public static List<int> Find(EarlierPlan earlier, Plan plan)
    {
        var count = earlier.Problem.StepCount;
        var ranks = Enumerable.Range(0, count).Select(earlier.StartOf).ToArray();
        var (kept, byService, byUnit) = (new KeptTurns(count), new bool[count], new bool[count]);
        var shared = (
            from pair in plan.ByStart.Zip(plan.Operations)
            let before = earlier.OperationOf(pair.First)
            where before is not null
            orderby pair.Second.Start, before.Start
            select (Step: pair.First, Before: before, After: pair.Second)
        ).ToList();

        var moved = shared.Where(one => one.Before.Service != one.After.Service).Select(one => one.Step).ToHashSet();
        foreach (var service in shared.Where(one => !moved.Contains(one.Step)).ToLookup(one => one.After.Service))
        {
            int[] steps = [.. service.Select(one => one.Step)];
            kept.MarkMoved(steps, ranks, byService);

            // Where each unit keeps its own steps in their order, one unit may run later than another without any move.
            foreach (var (step, before, after) in service)
                byUnit[step] = before.Unit != after.Unit;
            foreach (var unit in service.Where(one => !byUnit[one.Step]).ToLookup(one => one.After.Unit, one => one.Step))
                kept.MarkMoved([.. unit], ranks, byUnit);
            var fewest = steps.Count(step => byUnit[step]) < steps.Count(step => byService[step]) ? byUnit : byService;
            moved.UnionWith(steps.Where(step => fewest[step]));
        }

        return [.. shared.Select(one => one.Step).Where(moved.Contains)];
    }
}
