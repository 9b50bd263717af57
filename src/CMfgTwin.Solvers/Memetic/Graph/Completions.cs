namespace CMfgTwin.Solvers;

/// <summary>When a graph's orders complete, by the clock, and what a trial does to the tariff's charges for time.</summary>
internal sealed class Completions
{
    private readonly Problem problem;
    private readonly ScheduleGraph graph;
    private readonly Tariff tariff;
    private readonly double[] kept;
    private readonly double[] tried;
    private readonly bool[] isDoubted;
    private readonly int[] doubted;

    /// <summary>Per order, the first of its steps whose part may go to the destination.</summary>
    private readonly int[] firstLastStep;
    private int doubtedCount;
    private (double Makespan, double PinCharge) ofKept;
    private (double Makespan, double PinCharge) ofTried;

    public Completions(Problem problem, ScheduleGraph graph, Tariff tariff)
    {
        (this.problem, this.graph, this.tariff) = (problem, graph, tariff);
        var count = problem.Orders.Length;
        (kept, tried) = (new double[count], new double[count]);
        (isDoubted, doubted) = (new bool[count], new int[count]);
        firstLastStep = problem.FirstStep[1..];
        for (var step = problem.StepCount - 1; step >= 0; step--)
        {
            if (problem.Nominal.Exit[problem.FirstOption[step]] != Figures.NoExit)
                firstLastStep[problem.OrderOf[step]] = step;
        }
    }

    public ReadOnlySpan<double> OfOrders => kept;

    /// <summary>It is kept up to date only where it counts.</summary>
    public double Makespan => ofKept.Makespan;

    public void MeasureAll()
    {
        for (var order = 0; order < kept.Length; order++)
            kept[order] = tried[order] = Measure(order);
        ofKept = (Latest(), PinCharge());
    }

    /// <summary>Marks an order whose completion may have changed.</summary>
    public void Doubt(int order)
    {
        if (!isDoubted[order])
            doubted[doubtedCount++] = order;
        isDoubted[order] = true;
    }

    /// <summary>Measures the doubted orders, once the graph's times are up to date.</summary>
    public double Rise()
    {
        var rise = 0.0;
        foreach (var order in doubted.AsSpan(0, doubtedCount))
        {
            tried[order] = Measure(order);
            rise += tariff.ChargeFor(order, tried[order]) - tariff.ChargeFor(order, kept[order]);
        }

        ofTried = (tariff.MakespanSlope > 0 && doubtedCount > 0 ? Latest() : Makespan, PinCharge());
        return rise + tariff.MakespanSlope * (ofTried.Makespan - ofKept.Makespan) + (ofTried.PinCharge - ofKept.PinCharge);
    }

    /// <summary>Returns whether some completion that counts has changed.</summary>
    public bool Keep()
    {
        var counts = ofTried != ofKept;
        foreach (var order in doubted.AsSpan(0, doubtedCount))
        {
            counts = counts || tariff.ChargeFor(order, tried[order]) != tariff.ChargeFor(order, kept[order]);
            (kept[order], isDoubted[order]) = (tried[order], false);
        }

        (ofKept, doubtedCount) = (ofTried, 0);
        return counts;
    }

    public void Undo()
    {
        foreach (var order in doubted.AsSpan(0, doubtedCount))
            (tried[order], isDoubted[order]) = (kept[order], false);
        doubtedCount = 0;
    }

    private double Measure(int order)
    {
        var completion = problem.Nominal.FixedCompletion[order];
        for (var step = firstLastStep[order]; step < problem.FirstStep[order + 1]; step++)
            completion = Ticks.Later(completion, graph.DeliveryOf(step));
        return completion;
    }

    private double Latest()
    {
        var latest = problem.Completed.Makespan;
        foreach (var completion in tried)
            latest = Ticks.Later(latest, completion);
        return latest;
    }

    private double PinCharge()
    {
        var charge = 0.0;
        foreach (var step in problem.Pinned)
        {
            if (!problem.IsSkip(graph.Options[step]) && problem.Steps[step].Step.Pin is { } pin)
                charge += tariff.PinSlope(pin) * (graph.ClockStartOf(step) - pin.Start);
        }

        return charge;
    }
}
