namespace CMfgTwin.Solvers;

/// <summary>Makes a first chromosome by one of four rules for the services and one of two for the sequence.</summary>
internal sealed class RuleBasedStart(Rinsga2Solver settings, TwoLayerCode code, PaperRun run)
{
    private readonly Problem problem = run.Problem;
    private readonly (Figures Low, Figures Mode, Figures High) figures = (
        run.Problem.At(Level.Low),
        run.Problem.Nominal,
        run.Problem.At(Level.High)
    );
    private readonly Timetable timetable = new(run.Problem, run.Problem.Nominal);

    public Genes Create()
    {
        var (genes, rule) = (code.Random(run.Random), run.Random.Share());
        if ((rule -= settings.EarliestEndRule) < 0)
            PickEarliestEnds(genes);
        else if ((rule -= settings.ShortestTimeRule) < 0)
            PickLeast(genes, level => level.Duration);
        else if (rule < settings.LeastCostRule)
            PickLeast(genes, level => level.Cost);
        if (run.Random.Chance(settings.MostWorkRule))
            SequenceByWorkLeft(genes);
        return genes;
    }

    /// <summary>An end depends on a sequence, which the paper has yet to make here. The random one serves.</summary>
    private void PickEarliestEnds(Genes genes)
    {
        var solution = code.Decode(genes);
        timetable.Clear();
        foreach (var step in solution.Sequence)
        {
            solution.Options[step] = timetable.SoonestOption(step, solution.Options);
            genes.Picks[step] = solution.Options[step] - problem.FirstOption[step];
            timetable.Append(step, solution.Options);
        }
    }

    private void PickLeast(Genes genes, Func<Figures, double[]> measure)
    {
        var low = measure(figures.Low);
        var mode = measure(figures.Mode);
        var high = measure(figures.High);
        Triangle Of(int option) => new(Math.Min(low[option], mode[option]), mode[option], Math.Max(high[option], mode[option]));
        for (var step = 0; step < problem.StepCount; step++)
        {
            var first = problem.FirstOption[step];
            for (var pick = 0; pick < code.Alleles[step]; pick++)
            {
                if (Triangle.Compare(Of(first + pick), Of(first + genes.Picks[step])) < 0)
                    genes.Picks[step] = pick;
            }
        }
    }

    /// <summary>Each turn goes to the job that has the most work left.</summary>
    private void SequenceByWorkLeft(Genes genes)
    {
        var workLeft = new double[problem.StepCount];
        foreach (var job in code.Jobs)
        {
            for (var (index, sum) = (job.Length - 1, 0.0); index >= 0; index--)
                workLeft[job[index]] = sum += figures.Mode.Duration[problem.FirstOption[job[index]] + genes.Picks[job[index]]];
        }

        code.StepsOf(genes.Turns).OrderByDescending(step => workLeft[step]).Select(code.JobOf).ToArray().CopyTo(genes.Turns, 0);
    }
}
