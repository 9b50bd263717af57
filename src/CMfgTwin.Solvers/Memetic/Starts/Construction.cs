namespace CMfgTwin.Solvers;

/// <summary>Builds a plan greedily: the most pressing step that is ready goes next, on the option that suits the direction best.</summary>
internal sealed class Construction(Workbench bench, Pricing pricing)
{
    private readonly Problem problem = bench.Problem;
    private readonly PriorityQueue<int, (double, int)> ready = new(bench.Problem.StepCount);
    private readonly int[] waitingFor = new int[bench.Problem.StepCount];
    private readonly int[] inForce = new int[bench.Problem.StepCount];
    private readonly double[] workLeft = new double[bench.Problem.StepCount];
    private readonly double[] orderBias = new double[bench.Problem.Orders.Length];

    public void Build(Solution solution, bool isNoisy)
    {
        var (timetable, random) = (bench.Evaluator.Timetable, bench.Random);
        var meanWork = MeasureWorkLeft();
        var lookAhead = isNoisy ? random.Share() : 0.5;
        BiasOrders(isNoisy ? meanWork * 4 * random.Share() : 0);
        void Enqueue(int step)
        {
            var earliest = timetable.ReadyTime(step, problem.FirstOption[step], inForce);
            ready.Enqueue(step, (earliest - lookAhead * workLeft[step] + orderBias[problem.OrderOf[step]], step));
        }

        for (var choice = 0; choice < solution.Branches.Length; choice++)
        {
            solution.Branches[choice] =
                isNoisy && random.Chance(0.5)
                    ? random.Below(problem.Choices[choice].BranchCount)
                    : problem.Choices[choice].Planned;
        }

        timetable.Clear();
        for (var step = 0; step < problem.StepCount; step++)
        {
            if ((waitingFor[step] = problem.Arcs.Before(step).Length) == 0)
                Enqueue(step);
        }

        var thrift = isNoisy ? 2 * random.Share() : 1;
        for (var position = 0; ready.TryDequeue(out var step, out _); position++)
        {
            solution.Sequence[position] = step;
            solution.Options[step] = ChooseOption(step, inForce, thrift);
            inForce[step] = problem.Choices.Takes(solution, step) ? solution.Options[step] : problem.SkipOf(step);
            timetable.Append(step, inForce);
            foreach (var successor in problem.Arcs.After(step))
            {
                if (--waitingFor[successor] == 0)
                    Enqueue(successor);
            }
        }
    }

    /// <summary>Returns the mean of the steps' least times.</summary>
    private double MeasureWorkLeft()
    {
        var total = 0.0;
        for (var step = problem.StepCount - 1; step >= 0; step--)
        {
            var (least, after) = (Ticks.Never, 0.0);
            foreach (var duration in problem.Nominal.Duration.AsSpan(problem.FirstOption[step], problem.OptionCountOf(step)))
                least = Math.Min(least, duration);
            foreach (var successor in problem.Arcs.After(step))
                after = Math.Max(after, workLeft[successor]);
            (workLeft[step], total) = (least + after, total + least);
        }

        return total / problem.StepCount;
    }

    /// <summary>Urgent orders go first, and where dates matter, the earlier ones.</summary>
    private void BiasOrders(double noise)
    {
        var (direction, latest) = (bench.Direction, 0.0);
        var forLateness = direction.SlopeOf(Objective.Tardiness) + direction.SlopeOf(Objective.LateOrders);
        double DateOf(ShopOrder order) =>
            forLateness + direction.SlopeOf(Objective.Cost) * order.LateCostPerTick > 0
                ? Math.Min(order.NeededBy, order.Deadline)
                : order.Deadline;
        foreach (var order in problem.Orders)
        {
            if (DateOf(order.Order) < Ticks.Never)
                latest = Math.Max(latest, DateOf(order.Order));
        }

        for (var number = 0; number < orderBias.Length; number++)
        {
            var order = problem.Orders[number].Order;
            orderBias[number] = noise * bench.Random.Share() + (order.IsUrgent ? -1e18 : 0.5 * Math.Min(DateOf(order), latest));
        }
    }

    /// <summary>Thrift counts an option's own time once more, since it also holds up the steps that come later.</summary>
    private int ChooseOption(int step, int[] options, double thrift)
    {
        var timetable = bench.Evaluator.Timetable;
        var direction = bench.Direction;
        var order = problem.Steps[step].Order.Order;
        var whenLate =
            order.Weight * direction.SlopeOf(Objective.Tardiness) + direction.SlopeOf(Objective.Cost) * order.Terms.LateCost;
        var perUnit =
            (direction.SlopeOf(Objective.Makespan) + order.Weight * direction.SlopeOf(Objective.FlowTime))
                / Math.Max(1, problem.Orders.Length / 2)
            + (order.HasDue ? whenLate / 2 : 0);
        var slope = order.IsUrgent ? direction.UrgentSlope : (perUnit + 1e-12) / Ticks.PerUnit;
        var (best, least) = (problem.FirstOption[step], double.PositiveInfinity);
        for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
        {
            var end =
                timetable.EndOf(step, option, timetable.StartIfAppended(step, option, options))
                + Math.Max(0, problem.Nominal.Exit[option]);
            var score =
                slope * (end + (order.IsUrgent ? 0 : thrift * problem.Nominal.Duration[option]))
                + pricing.PriceOf(step, option, options);
            if (score < least)
                (best, least) = (option, score);
        }

        return best;
    }
}
