namespace CMfgTwin.Simulation;

/// <summary>
/// The replay for a search: it times any plan in a fixed sample of futures. What is under way at the start lasts its mean
/// remaining time, as in the timetable.
/// </summary>
internal sealed class RiskReplay(Problem problem, SampledFutures futures, RiskMeasure measure) : IRiskScorer
{
    /// <summary>A search would fit itself to the few futures that set a quantile, so a band of ranks stands in for it.</summary>
    private static readonly Dictionary<RiskMeasure, (double From, double To)> Bands = new()
    {
        [RiskMeasure.P90] = (0.75, 0.99),
        [RiskMeasure.Cvar95] = (0.88, 1),
    };

    /// <summary>An order that is only just late counts so much less, so that a search can tell it from a lost one.</summary>
    private const double CreditForNearMiss = 0.05;

    private readonly Figures figures = problem.Nominal;
    private readonly Network network = problem.Model.Network;
    private readonly ReplayKernel kernel = new(problem.Model.Network, futures.Count);
    private readonly FutureRows ends = new(problem.StepCount, futures.Count);
    private readonly FutureRows completions = new(problem.Orders.Length, futures.Count);
    private readonly FutureRows endsOfWaits = new(1, futures.Count);
    private readonly FutureRows outcomes = new(1, futures.Count);

    /// <summary>Only where set-ups are just in time, and so go by the planned starts.</summary>
    private readonly Timetable? planned =
        problem.Scenario.Conventions.SetupsJustInTime && problem.Model.Network.HasSetups ? new(problem, problem.Nominal) : null;

    /// <summary>Whether it knows all of the problem's rules.</summary>
    public static bool Serves(Problem problem) => (problem.Traits & Traits.Coupling & ~(Traits.Links | Traits.Helpers)) == 0;

    public void Rescore(int[] options, int[] sequence, Scorer nominal, ref Fitness fitness)
    {
        planned?.Compute(options, sequence);
        for (var unit = 0; unit < network.UnitCount; unit++)
            kernel.Reset(unit, figures.UnitFree[unit], figures.Families[unit]);
        foreach (var step in sequence)
            Append(step, options);
        Complete(options, nominal);
        for (var axis = 0; axis < problem.Objectives.Length; axis++)
        {
            var objective = problem.Objectives[axis];
            if (axis == 0 && measure == RiskMeasure.OnTime)
                fitness.Values[axis] = ShareLate(nominal);
            else if (objective == Objective.LateOrders)
                fitness.Values[axis] = Summarise(CountLate(nominal));
            else if (objective is Objective.Makespan or Objective.FlowTime or Objective.Tardiness or Objective.Cost)
                fitness.Values[axis] = Summarise(Measure(objective, options, nominal));
        }
    }

    /// <summary>In ticks, in each future, for the plan last scored.</summary>
    public ReadOnlySpan<double> CompletionsOf(int order) => completions[order];

    private void Append(int step, int[] options)
    {
        var option = options[step];
        var times = ends[step];
        Ready(times, step, option);
        foreach (ref readonly var arc in problem.Arcs.Into(step))
        {
            if (problem.IsSkip(options[arc.From]))
                times.WaitFor(ends[arc.From]);
            else if (arc.IsBetweenOrders)
                AwaitExit(times, arc.From, options);
            else
                AwaitPart(times, arc, options);
        }

        if (problem.IsSkip(option))
            return;

        var work = new Work(problem.LaneFor(option), problem.Splits[step], figures.Duration[option], problem.FamilyOf[step])
        {
            Helpers = problem.HelpersOf(option),
        };
        if (kernel.SetupFor(work) is { } setup)
        {
            var lengths = futures.SetupTimes(work.Lane.Service, setup, step);
            kernel.SetUp(problem.TermsOf(step, option), setup, lengths, times, planned?.Start[step]);
        }

        kernel.Append(work, times, futures.LengthsOf(option), times);
    }

    /// <summary>By all that needs no more planning. The nominal figures would hide a delivery that comes early.</summary>
    private void Ready(Span<double> times, int step, int option)
    {
        var deliveries = futures.DeliveriesFor(step);
        times.Fill((deliveries.IsEmpty ? figures : problem.At(Level.Low)).Ready[option]);
        if (!deliveries.IsEmpty)
            times.WaitFor(deliveries);
    }

    private void Complete(int[] options, Scorer nominal)
    {
        for (var order = 0; order < problem.Orders.Length; order++)
            completions[order].Fill(figures.FixedCompletion[order]);
        foreach (var step in nominal.LastSteps)
        {
            if (!problem.IsSkip(options[step]))
                AwaitExit(completions[problem.OrderOf[step]], step, options);
        }
    }

    private void AwaitPart(Span<double> times, in Arc arc, int[] options)
    {
        var trips = futures.TripTimes(problem.PlaceOf[options[arc.From]], problem.PlaceOf[options[arc.To]], arc.To);
        times.WaitFor(After(arc.From, futures.WaitsAfter(arc.From)), trips);
    }

    /// <summary>Raises the times to when a last step's part is at the destination.</summary>
    private void AwaitExit(Span<double> times, int step, int[] options)
    {
        var trips = futures.TripTimes(problem.PlaceOf[options[step]], network.Destination, step + 1);
        times.WaitFor(After(step, futures.LastWaitsAfter(step)), trips);
    }

    /// <summary>When a step's part may leave. It holds until the next call.</summary>
    private Span<double> After(int step, ReadOnlySpan<double> waits)
    {
        if (waits.IsEmpty)
            return ends[step];
        endsOfWaits[0].Follow(ends[step], waits);
        return endsOfWaits[0];
    }

    /// <summary>The objective in each future, in the scenario's units.</summary>
    private Span<double> Measure(Objective objective, int[] options, Scorer nominal)
    {
        var values = outcomes[0];
        values.Fill(BeforeOpenOrders(objective, nominal));
        for (var number = 0; number < problem.Orders.Length; number++)
        {
            if (!nominal.Declines(number))
                AddOrder(values, objective, problem.Orders[number].Order, completions[number]);
        }

        if (objective == Objective.Cost)
        {
            foreach (var option in options)
                values.Add(futures.ExtraCostsOf(option));
            return values;
        }

        var ticksPerValue = Ticks.PerUnit * (objective == Objective.FlowTime ? Math.Max(1, nominal.Totals.CustomerOrders) : 1);
        values.Divide(ticksPerValue);
        return values;
    }

    /// <summary>The late orders in each future.</summary>
    private Span<double> CountLate(Scorer nominal)
    {
        var counts = outcomes[0];
        counts.Fill(problem.Completed.LateOrders);
        for (var number = 0; number < problem.Orders.Length; number++)
        {
            if (!nominal.Declines(number))
                counts.CountAfter(completions[number], problem.Orders[number].Order.Due);
        }

        return counts;
    }

    private static void AddOrder(Span<double> values, Objective objective, ShopOrder order, ReadOnlySpan<double> completion)
    {
        if (objective == Objective.Makespan)
            values.WaitFor(completion);
        else if (objective == Objective.FlowTime)
            values.AddExcess(completion, order.Release, order.Weight);
        else
            values.AddExcess(completion, order.Due, objective == Objective.Cost ? order.LateCostPerTick : order.Weight);
    }

    /// <summary>The part of an objective that does not depend on when the open orders are complete. Times are in ticks.</summary>
    private double BeforeOpenOrders(Objective objective, Scorer nominal) =>
        objective switch
        {
            Objective.Makespan => problem.Completed.Makespan,
            Objective.Tardiness => problem.Completed.Tardiness,
            Objective.FlowTime => problem.Completed.FlowTime,
            _ => nominal.Totals.Cost - NominalCostOfLateness(nominal),
        };

    private double NominalCostOfLateness(Scorer nominal)
    {
        var cost = 0.0;
        for (var number = 0; number < problem.Orders.Length; number++)
        {
            var order = problem.Orders[number].Order;
            if (!nominal.Declines(number))
                cost += order.LatenessAt(nominal.Completion[number]) * order.LateCostPerTick;
        }

        return cost;
    }

    private double Summarise(Span<double> values)
    {
        if (Bands.TryGetValue(measure, out var band))
        {
            values.Sort();
            values = values[(int)(band.From * values.Length)..(int)Math.Ceiling(band.To * values.Length)];
        }

        return RowMath.Sum(values) / values.Length;
    }

    private double ShareLate(Scorer nominal)
    {
        var late = 0.0;
        for (var number = 0; number < problem.Orders.Length; number++)
        {
            var due = problem.Orders[number].Order.Due;
            foreach (var completion in nominal.Declines(number) ? [] : completions[number])
            {
                if (completion > due)
                    late += 1 - CreditForNearMiss * due / completion;
            }
        }

        return late / futures.Count / Math.Max(1, nominal.Totals.OrdersWithDue);
    }
}
