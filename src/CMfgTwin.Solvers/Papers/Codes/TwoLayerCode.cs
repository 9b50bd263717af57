namespace CMfgTwin.Solvers;

/// <summary>
/// The code that most of the papers share. The first layer lists jobs, and a job's k-th turn stands for its k-th step.
/// The second picks a service for each step, and then a branch for each choice. In the papers a job is an order;
/// here an order whose steps form a graph is cut into chains, so that its parallel steps can go in any sequence.
/// </summary>
internal sealed class TwoLayerCode
{
    private readonly Problem problem;
    private readonly int[] jobOf;
    private readonly int[] progress;
    private readonly int[] waitingFor;
    private readonly bool hasJoins;

    public TwoLayerCode(Problem problem)
    {
        this.problem = problem;
        var jobs = new List<List<int>>();
        jobOf = new int[problem.StepCount];
        for (var step = 0; step < jobOf.Length; step++)
        {
            jobOf[step] = jobs.Count;
            foreach (var predecessor in problem.Arcs.Before(step))
            {
                if (jobs[jobOf[predecessor]][^1] == predecessor && problem.OrderOf[predecessor] == problem.OrderOf[step])
                    jobOf[step] = jobOf[predecessor];
            }

            hasJoins |= problem.Arcs.Before(step).Length > (jobOf[step] == jobs.Count ? 0 : 1);
            if (jobOf[step] == jobs.Count)
                jobs.Add([]);
            jobs[jobOf[step]].Add(step);
        }

        Jobs = [.. jobs.Select(job => job.ToArray())];
        Alleles =
        [
            .. Enumerable.Range(0, problem.StepCount).Select(problem.OptionCountOf),
            .. Enumerable.Range(0, problem.Choices.Count).Select(choice => problem.Choices[choice].BranchCount),
        ];
        progress = new int[jobs.Count];
        waitingFor = new int[problem.StepCount];
        var jobsMeet = Enumerable
            .Range(0, problem.StepCount)
            .SelectMany(step =>
                problem.LaneOf[problem.FirstOption[step]..problem.FirstOption[step + 1]].Select(lane => (lane, Job: jobOf[step]))
            )
            .Distinct()
            .CountBy(use => use.lane)
            .Any(users => users.Value > 1);
        SequenceMatters = jobsMeet || problem.Traits.HasFlag(Traits.Helpers);
    }

    /// <summary>Each job's steps.</summary>
    public int[][] Jobs { get; }

    /// <summary>How many values each gene of the second layer can take.</summary>
    public int[] Alleles { get; }

    /// <summary>False where no two jobs can meet on a service, as in a selection of suppliers.</summary>
    public bool SequenceMatters { get; }

    /// <summary>Whether urgent orders take every service before the ordinary ones, whatever their turns.</summary>
    public bool PutsUrgentFirst { get; init; }

    public int JobOf(int step) => jobOf[step];

    public Genes Random(RandomStream random)
    {
        var genes = new Genes([.. jobOf], new int[Alleles.Length]);
        random.Shuffle(genes.Turns);
        for (var gene = 0; gene < Alleles.Length; gene++)
            genes.Picks[gene] = random.Below(Alleles[gene]);
        return genes;
    }

    /// <summary>The plan in force for the first member of a population, if the run starts from it, and otherwise null.</summary>
    public Genes? WarmStart(PaperRun run, int member) =>
        member == 0 && run.PlanInForce is { } plan
            ? new Genes(
                [.. plan.Sequence.Select(JobOf)],
                [.. plan.Options.Select((option, step) => option - problem.FirstOption[step]), .. plan.Branches]
            )
            : null;

    /// <summary>The step that each turn stands for.</summary>
    public int[] StepsOf(int[] turns, int[]? steps = null)
    {
        steps ??= new int[turns.Length];
        Array.Clear(progress);
        for (var position = 0; position < turns.Length; position++)
            steps[position] = Jobs[turns[position]][progress[turns[position]]++];
        return steps;
    }

    public Chromosome Measure(Genes genes, PaperRun run) => run.Measure(new Chromosome(genes, Decode(genes)));

    public Solution Decode(Genes genes)
    {
        var solution = new Solution(problem);
        for (var step = 0; step < problem.StepCount; step++)
            solution.Options[step] = problem.FirstOption[step] + genes.Picks[step];
        genes.Picks.AsSpan(problem.StepCount).CopyTo(solution.Branches);
        var turns =
            PutsUrgentFirst && problem.IsReplan
                ? [.. genes.Turns.OrderBy(job => !problem.Steps[Jobs[job][0]].Order.Order.IsUrgent)]
                : genes.Turns;
        if (hasJoins)
            problem.Arcs.Arrange(StepsOf(turns), solution.Sequence, waitingFor);
        else
            StepsOf(turns, solution.Sequence);
        return solution;
    }
}
