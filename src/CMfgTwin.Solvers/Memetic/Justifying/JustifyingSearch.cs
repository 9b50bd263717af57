namespace CMfgTwin.Solvers;

/// <summary>
/// Shortens the makespan where orders pass through groups of like units. It shifts an order in time, or lets two change
/// places, and has the <see cref="Justifier"/> pack the plan again around that.
/// </summary>
internal sealed class JustifyingSearch(Workbench bench)
{
    // These four did best on hybrid flow shops, though none matters much. The heat is in usual steps.
    private const double SwapShare = 0.7;
    private const double MostHaste = 0.8;
    private const double Heat = 0.03;
    private const double LastShareOfHeat = 0.2;

    /// <summary>Of so many orders drawn, one near an end of the plan is picked for half of the swaps. Most is lost there.</summary>
    private const int DrawsForAnEnd = 8;

    private readonly Problem problem = bench.Problem;
    private readonly RandomStream random = bench.Random;
    private readonly Justifier justifier = new(bench.Problem, bench.Graph.Times);
    private readonly double[] ends = new double[bench.Problem.StepCount];
    private readonly double[] wanted = new double[bench.Problem.StepCount];
    private double makespan;

    /// <summary>Tests set it, to check each plan that is packed.</summary>
    public Action<Justifier>? Packed { get; set; }

    public static bool Suits(Problem problem) =>
        Pressure.CountsMakespanAlone(problem)
        && problem is { Risk: null, Choices.Count: 0, Frozen.Length: 0, Pinned.Length: 0 }
        && problem.OffersChoice();

    /// <summary>It spends the child's effort up to a share.</summary>
    public void Improve(Solution start, double until)
    {
        bench.Evaluator.Evaluate(start);
        bench.Evaluator.Timetable.End.CopyTo(ends, 0);
        var shortest = makespan = bench.Evaluator.Scorer.Totals.Makespan;
        var usualStep = start.Options.Average(option => problem.Nominal.Duration[option] * bench.Graph.Times.Stretch[option]);
        for (var cooling = new Cooling(bench, until, Heat * usualStep, LastShareOfHeat); cooling.GoesOn();)
        {
            Disturb();
            justifier.PackBackward(wanted, makespan, MostHaste * random.Share());
            var tried = justifier.PackForward(makespan);
            bench.Charge(2 * (problem.StepCount + problem.OptionCount / 2));
            Packed?.Invoke(justifier);
            if (tried > makespan - cooling.Temperature * Math.Log(random.Share()))
                continue;
            makespan = tried;
            justifier.Ends.CopyTo(ends, 0);
            if (makespan < shortest)
                bench.Evaluate(justifier.Solution);
            shortest = Math.Min(shortest, makespan);
        }
    }

    private void Disturb()
    {
        ends.CopyTo(wanted, 0);
        var order = random.Below(problem.Orders.Length);
        if (random.Chance(SwapShare))
        {
            var other = random.Chance(0.5) ? OrderNearAnEnd() : random.Below(problem.Orders.Length);
            TakeTimesOf(order, other);
            TakeTimesOf(other, order);
            return;
        }

        var shift = random.Between(-1, 1) * random.Share() * (makespan - problem.Now);
        foreach (ref var end in StepsOf(wanted, order))
            end += shift;
    }

    /// <summary>Each step wants the end of the other order's step that is as far along.</summary>
    private void TakeTimesOf(int order, int other)
    {
        var own = StepsOf(wanted, order);
        var theirs = StepsOf(ends, other);
        for (var step = 0; step < own.Length && !theirs.IsEmpty; step++)
            own[step] = theirs[(int)((long)step * theirs.Length / own.Length)];
    }

    private int OrderNearAnEnd()
    {
        var (middle, picked, farthest) = ((problem.Now + makespan) / 2, 0, -1.0);
        for (var draw = 0; draw < DrawsForAnEnd; draw++)
        {
            var order = random.Below(problem.Orders.Length);
            var steps = StepsOf(ends, order);
            var distance = steps.IsEmpty ? 0 : Math.Abs(steps[steps.Length / 2] - middle);
            if (distance > farthest)
                (picked, farthest) = (order, distance);
        }

        return picked;
    }

    private Span<double> StepsOf(double[] perStep, int order) =>
        perStep.AsSpan(problem.FirstStep[order]..problem.FirstStep[order + 1]);
}
