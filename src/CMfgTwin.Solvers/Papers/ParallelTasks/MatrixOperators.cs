namespace CMfgTwin.Solvers;

internal enum MatrixPart
{
    Rows,
    Columns,
    Blocks,
}

/// <summary>The paper's random Boolean vector over rows, columns or blocks. It is a hash, since periods have no end.</summary>
internal sealed record Mask(MatrixPart Part, Func<long, long, bool> Bit)
{
    public static Mask Draw(RandomStream random)
    {
        var key = random.NextBits();
        return new Mask((MatrixPart)random.Below(3), (major, minor) =>
            Hashing.Combine(key + (ulong)major, (ulong)minor) % 2 == 1
        );
    }

    public bool Covers(int row, int column, long period) =>
        Part switch
        {
            MatrixPart.Rows => Bit(row, 0),
            MatrixPart.Columns => Bit(period, column),
            _ => Bit(period, 0),
        };
}

/// <summary>Crossover, mutation and repair of the matrix code. Where a step ends up with several services, its earliest entry counts.</summary>
internal sealed class MatrixOperators(Problem problem, RandomStream random)
{
    /// <summary>The entries under the mask come from the mate. A step that is left with no entry waits until both parents were done with it.</summary>
    public MatrixDraft Cross(PlanMatrix own, PlanMatrix mate, Mask mask)
    {
        var draft = own.ToDraft();
        for (var step = 0; step < problem.StepCount; step++)
        {
            if (mask.Part != MatrixPart.Rows && !problem.Choices.Takes(mate.Solution, step))
                continue;
            var kept = FirstEntry(step, own.Runs[step], mask, isCovered: false);
            var taken = FirstEntry(step, mate.Runs[step], mask, isCovered: true);
            var (source, entry) = taken < (kept ?? long.MaxValue) ? (mate, taken) : (own, kept);
            var first = entry ?? Math.Max(own.Runs[step].Last, mate.Runs[step].Last) + 1;
            draft.Solution.Options[step] = source.Solution.Options[step];
            draft.Runs[step] = new Periods(first, first + source.Runs[step].Last - source.Runs[step].First);
        }

        if (mask.Part != MatrixPart.Rows)
            return draft;
        for (var choice = 0; choice < problem.Choices.Count; choice++)
        {
            if (mask.Covers(problem.Choices[choice].Order, 0, 0))
                draft.Solution.Branches[choice] = mate.Solution.Branches[choice];
        }

        Repair(draft);
        return draft;
    }

    /// <summary>Under the mask, the a-th of k services becomes the (k − a + 1)-th.</summary>
    public void Mutate(MatrixDraft draft, Mask mask)
    {
        var options = draft.Solution.Options;
        for (var step = 0; step < options.Length; step++)
        {
            if (Covers(mask, step, draft.Runs[step].First))
                options[step] = problem.FirstOption[step] + problem.FirstOption[step + 1] - 1 - options[step];
        }

        if (mask.Part == MatrixPart.Rows)
            Repair(draft);
    }

    private bool Covers(Mask mask, int step, long period) =>
        mask.Covers(problem.OrderOf[step], problem.RecipeStepOf[step], period);

    private long? FirstEntry(int step, Periods run, Mask mask, bool isCovered)
    {
        for (var period = run.First; period <= (mask.Part == MatrixPart.Rows ? run.First : run.Last); period++)
        {
            if (Covers(mask, step, period) == isCovered)
                return period;
        }

        return null;
    }

    /// <summary>A step whose service is taken in its first period gets another that is free, at random. If none is, it waits.</summary>
    private void Repair(MatrixDraft draft)
    {
        var options = draft.Solution.Options;
        var freeFrom = new long[problem.LaneCount];
        foreach (
            var step in Enumerable
                .Range(0, options.Length)
                .Where(step => problem.Choices.Takes(draft.Solution, step))
                .OrderBy(step => draft.Runs[step].First)
        )
        {
            var (first, last) = draft.Runs[step];
            bool IsFree(int option) => freeFrom[problem.LaneOf[option]] <= first;
            if (!IsFree(options[step]) && problem.OptionsOf(step).Where(IsFree).ToList() is { Count: > 0 } free)
                options[step] = random.Pick(free);
            ref var laneFree = ref freeFrom[problem.LaneOf[options[step]]];
            laneFree = Math.Max(laneFree, first) + last - first + 1;
        }
    }
}
