namespace CMfgTwin.Core;

/// <summary>
/// Turns a sequence and a choice of options into a measured plan, quickly enough for a search of your own. It works for
/// re-plans too. It takes every order, and the routes that are planned or usual. Each thread needs its own.
/// </summary>
public sealed class PlanDecoder
{
    private readonly Problem problem;
    private readonly Evaluator evaluator;
    private readonly int[] scratch;

    public PlanDecoder(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        this.problem = problem;
        evaluator = new Evaluator(problem);
        scratch = new int[problem.StepCount];
    }

    /// <summary>How many plans it has made.</summary>
    public long Evaluations { get; private set; }

    /// <summary>
    /// Each service takes its steps in the order of the sequence, each as early as it can.
    /// Where that order would break a longest wait, the steps that such waits tie are first brought together.
    /// </summary>
    /// <param name="sequence">
    /// The position of each of the problem's <see cref="Problem.OpenSteps"/>, once, in any order. A step that stands
    /// before one that it waits for follows right after that one.
    /// </param>
    /// <param name="options">For each open step, the position of the option that it takes.</param>
    /// <exception cref="ArgumentException">A step is missing or doubled, or has no such option.</exception>
    public Plan Decode(ReadOnlySpan<int> sequence, ReadOnlySpan<int> options)
    {
        CheckSequence(sequence);
        if (options.Length != problem.StepCount)
        {
            throw new ArgumentException(
                $"There are {problem.StepCount} open steps, and {options.Length} options.",
                nameof(options)
            );
        }

        var solution = Solution.OnPlannedRoutes(problem);
        for (var step = 0; step < options.Length; step++)
        {
            if ((uint)options[step] >= problem.OptionCountOf(step))
                throw new ArgumentException($"Step {step} has no option {options[step]}.", nameof(options));
            solution.Options[step] = problem.FirstOption[step] + options[step];
        }

        problem.Arcs.Arrange(sequence, solution.Sequence, scratch);
        Evaluations++;
        var hasPools = problem.Model.Network.HasPools;
        if (hasPools && problem.Traits.HasFlag(Traits.LongestWaits))
            evaluator.Evaluate(solution);
        return new Plan(problem, solution, hasPools ? evaluator.Settle(solution) : evaluator.Evaluate(solution));
    }

    /// <summary>With <see cref="OptionsOf"/>, it decodes to the same plan.</summary>
    /// <exception cref="ArgumentException">The plan is for another problem.</exception>
    public int[] SequenceOf(Plan plan) => [.. SolutionOf(plan).Sequence];

    /// <inheritdoc cref="SequenceOf" path="/exception"/>
    public int[] OptionsOf(Plan plan) =>
        [.. SolutionOf(plan).Options.Select((option, step) => option - problem.FirstOption[step])];

    private Solution SolutionOf(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        return plan.Problem == problem
            ? plan.Solution
            : throw new ArgumentException("The plan is for another problem.", nameof(plan));
    }

    private void CheckSequence(ReadOnlySpan<int> sequence)
    {
        if (sequence.Length != scratch.Length)
        {
            throw new ArgumentException(
                $"There are {scratch.Length} open steps, and the sequence has {sequence.Length}.",
                nameof(sequence)
            );
        }

        Array.Clear(scratch);
        foreach (var step in sequence)
        {
            if ((uint)step >= scratch.Length || scratch[step]++ > 0)
                throw new ArgumentException($"{step} is no open step, or stands twice.", nameof(sequence));
        }
    }
}
