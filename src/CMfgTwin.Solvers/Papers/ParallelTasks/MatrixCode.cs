namespace CMfgTwin.Solvers;

/// <summary>
/// The matrix has a row for each order, and for each period a block with a column for each step. An entry is the
/// number of the service that works on the step in that period, or zero. A step's entries are one unbroken run, so the
/// matrix is held as each step's option with its first and last period. After each evaluation it is written anew from the timetable.
/// </summary>
internal sealed class MatrixCode(PaperRun run)
{
    private readonly Problem problem = run.Problem;
    private readonly RandomStream random = run.Random;
    private readonly double period = PeriodOf(run.Problem);

    /// <summary>Goes through time: each step that gets ready takes one of its free services at random, or waits for the first.</summary>
    public Solution Random()
    {
        var solution = new Solution(problem);
        var timetable = new Timetable(problem, problem.Nominal);
        for (var choice = 0; choice < solution.Branches.Length; choice++)
            solution.Branches[choice] = random.Below(problem.Choices[choice].BranchCount);
        var options = solution.Options;
        timetable.Clear();
        Sequence(
            solution,
            step => (timetable.ReadyTime(step, problem.FirstOption[step], options), random.Share()),
            step =>
            {
                options[step] = problem
                    .OptionsOf(step)
                    .MinBy(option =>
                        (
                            timetable.StartIfAppended(step, option, options) - timetable.ReadyTime(step, option, options),
                            random.Share()
                        )
                    );
                timetable.Append(step, options);
            }
        );
        return solution;
    }

    /// <summary>Steps go by their first period, and within one in any sequence.</summary>
    public Solution Decode(MatrixDraft draft)
    {
        Sequence(draft.Solution, step => (draft.Runs[step].First, random.Share()), _ => { });
        return draft.Solution;
    }

    /// <summary>A step is in the periods that begin while it runs, and in one at least.</summary>
    public PlanMatrix Measure(Solution solution)
    {
        var matrix = run.Measure(new PlanMatrix(solution, new Periods[problem.StepCount]));
        var times = run.Evaluator.Timetable;
        for (var step = 0; step < problem.StepCount; step++)
        {
            var first = (long)Math.Ceiling(times.Start[step] / period);
            matrix.Runs[step] = new Periods(first, Math.Max(first, (long)Math.Ceiling(times.End[step] / period) - 1));
        }

        return matrix;
    }

    /// <summary>The shortest time of any option, but at least a tenth of their mean.</summary>
    private static double PeriodOf(Problem problem)
    {
        var durations = problem.Nominal.Duration[..problem.FirstOption[^1]];
        return Math.Max(1, Math.Max(durations.Min(), durations.Average() / 10));
    }

    private void Sequence(Solution solution, Func<int, (double, double)> priorityOf, Action<int> place)
    {
        var ready = new PriorityQueue<int, (double, double)>();
        var waitingFor = new int[problem.StepCount];
        for (var step = 0; step < waitingFor.Length; step++)
        {
            if ((waitingFor[step] = problem.Arcs.Before(step).Length) == 0)
                ready.Enqueue(step, priorityOf(step));
        }

        for (var position = 0; ready.TryDequeue(out var step, out _); position++)
        {
            place(solution.Sequence[position] = step);
            foreach (var successor in problem.Arcs.After(step))
            {
                if (--waitingFor[successor] == 0)
                    ready.Enqueue(successor, priorityOf(successor));
            }
        }
    }
}

internal readonly record struct Periods(long First, long Last);
