namespace CMfgTwin.Solvers;

/// <summary>What the tariff asks for a plan's bookings.</summary>
internal sealed class Charges(Problem problem, Tariff tariff)
{
    private readonly Figures figures = problem.Nominal;

    /// <summary>Per order, the step that gives it its completion, or none.</summary>
    private readonly int[] lastStep = new int[problem.Orders.Length];

    /// <summary>Per order, in the plan that was measured last.</summary>
    public double[] Completion { get; } = new double[problem.Orders.Length];

    public double Makespan { get; private set; }

    /// <summary>How many orders are charged for their completions, as <see cref="AddSlopes"/> last found.</summary>
    public int LateOrders { get; private set; }

    public double Measure(Booking[] bookings)
    {
        figures.FixedCompletion.CopyTo(Completion, 0);
        Array.Fill(lastStep, Problem.None);
        foreach (var step in figures.LastSteps)
        {
            var (order, delivery) = (problem.OrderOf[step], bookings[step].End + figures.Exit[bookings[step].Option]);
            if (delivery > Completion[order])
                (Completion[order], lastStep[order]) = (delivery, step);
        }

        var score = 0.0;
        Makespan = problem.Completed.Makespan;
        for (var order = 0; order < Completion.Length; order++)
        {
            if (IsDeclined(order, bookings))
            {
                score += tariff.CostSlope * (problem.Orders[order].Order.Terms.DeclineCost ?? 0);
                continue;
            }

            score += tariff.ChargeFor(order, Completion[order]);
            Makespan = Ticks.Later(Makespan, Completion[order]);
        }

        foreach (ref readonly var booking in bookings.AsSpan())
            score += booking.WholePrice;
        return score + tariff.MakespanSlope * Makespan + ChargeForStarts(bookings, weights: null);
    }

    /// <summary>Gives each step what a tick sooner would save at that step itself, in the plan that was measured last.</summary>
    public void AddSlopes(Booking[] bookings, double[] weights)
    {
        var makespanSlope = tariff.MakespanSlope;
        LateOrders = 0;
        for (var order = 0; order < Completion.Length; order++)
        {
            var slope = tariff.SlopeAt(order, Completion[order]);
            LateOrders += slope > 0 ? 1 : 0;
            if (Completion[order] == Makespan)
                (slope, makespanSlope) = (slope + makespanSlope, 0);
            if (lastStep[order] != Problem.None)
                weights[lastStep[order]] += slope;
        }

        ChargeForStarts(bookings, weights);
    }

    private bool IsDeclined(int order, Booking[] bookings)
    {
        if (problem.Choices.Count == 0 || problem.Orders[order].Order.Terms.DeclineCost is null)
            return false;
        for (var step = problem.FirstStep[order]; step < problem.FirstStep[order + 1]; step++)
        {
            if (!problem.IsSkip(bookings[step].Option))
                return false;
        }

        return true;
    }

    /// <summary>For steps that start after their pins, or after a longest wait that has begun already.</summary>
    private double ChargeForStarts(Booking[] bookings, double[]? weights)
    {
        double Charge(int step, double latest, double slope)
        {
            if (bookings[step].Start <= latest)
                return 0;
            weights?[step] += slope;
            return slope * (bookings[step].Start - latest);
        }

        var charge = 0.0;
        foreach (var step in problem.Pinned)
        {
            if (problem.Steps[step].Step.Pin is { } pin)
                charge += Charge(step, pin.Start, tariff.PinSlope(pin));
        }

        foreach (var wait in figures.RunningWaits)
            charge += Charge(wait.Step, wait.Until, tariff.WaitSlope(wait.MaxWait));
        return charge;
    }
}
