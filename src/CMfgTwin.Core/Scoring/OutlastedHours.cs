namespace CMfgTwin.Core;

/// <summary>Finds the steps of a plan for which a service's dated hours do not last. Each thread needs its own.</summary>
internal sealed class OutlastedHours(Problem problem)
{
    private readonly Timetable times = new(problem, problem.Nominal);

    /// <summary>What the plan's violation gains: the time units by which its steps overrun.</summary>
    public double Excess(int[] options, int[] sequence)
    {
        times.Compute(options, sequence);
        var excess = 0.0;
        foreach (var step in sequence)
            excess += OverrunOf(problem, step, options[step], times)?.By ?? 0;
        return Ticks.ToUnits(excess);
    }

    /// <summary>The steps that overrun, the earliest first.</summary>
    public static IEnumerable<Overrun> In(Plan plan) => In(plan, plan.Times);

    /// <summary>A service whose hours would not last if every estimate were at its high end, or null.</summary>
    public static Service? AtHighValues(Plan plan)
    {
        var (problem, network) = (plan.Problem, plan.Problem.Model.Network);
        if (!network.HasHoursThatRunOut)
            return null;
        var high = new Timetable(problem, problem.At(Level.High));
        high.Compute(plan.Solution.OptionsInForce(), plan.Solution.Sequence);
        return In(plan, high).Select(overrun => network.Services[overrun.Lane.Service]).FirstOrDefault();
    }

    /// <summary>
    /// One for each service. Its limit is the end of the extra hours, and its value lies later by the work that is left.
    /// </summary>
    public static IEnumerable<Breach> BreachesOf(Plan plan) =>
        from overrun in In(plan)
        group overrun by overrun.Lane.Service into overruns
        let last = overruns.First().Lane.Hours?.LastHour ?? 0
        select new Breach(
            KeyOf(plan.Problem.Model.Network.Services[overruns.Key]),
            Objective.Makespan,
            Ticks.ToUnits(last),
            Ticks.ToUnits(last + overruns.Max(overrun => overrun.By))
        );

    /// <exception cref="InputException">Some step of the plan overruns.</exception>
    public static void ThrowIfAny(Plan plan)
    {
        if (plan.Problem.Model.Network.HasHoursThatRunOut && In(plan).FirstOrDefault() is { } overrun)
            throw Error(plan.Problem.Model, overrun.Lane, plan.Problem.Steps[overrun.Step], "");
    }

    /// <param name="model">The shop.</param>
    /// <param name="lane">Whose hours have run out.</param>
    /// <param name="step">That is not done by then.</param>
    /// <param name="where">Words for the start of the message, if it is not about a plan.</param>
    public static InputException Error(ShopModel model, Lane lane, StepState step, string where)
    {
        var service = model.Network.Services[lane.Service];
        var end = Dates.InWords(Ticks.ToUnits(lane.Hours?.LastHour ?? 0), model.Scenario);
        var name = $"{step.Order.Order.Id}/{step.Step.Id}";
        if (lane.Hours is { EndsInMaintenance: true })
        {
            return new InputException(
                $"services[{service.Id}].maintenance",
                $"{where}{name} is not done when {service.Id} stops for good at {end}. "
                    + "Give the maintenance an end, or the step another service."
            );
        }

        return new InputException(
            KeyOf(service),
            $"{where}{name} outlasts the extra hours of {service.Id}, which end at {end}. "
                + "Add more of them, or weekly shifts that hold it."
        );
    }

    private static string KeyOf(Service service) => $"services[{service.Id}].calendar";

    private static IEnumerable<Overrun> In(Plan plan, Timetable times)
    {
        var options = plan.Solution.OptionsInForce();
        return plan
            .Solution.Sequence.Select(step => OverrunOf(plan.Problem, step, options[step], times))
            .OfType<Overrun>()
            .OrderBy(overrun => times.End[overrun.Step]);
    }

    /// <summary>Null if its work and its set-up both end in time. They may go by different hours.</summary>
    private static Overrun? OverrunOf(Problem problem, int step, int option, Timetable times)
    {
        if (problem.IsSkip(option) || times.End[step] == Ticks.Never)
            return null;
        var (lane, end) = (problem.LaneFor(option), times.End[step]);
        if (end <= lane.OutlastedAt && times.Setups.Length > 0 && times.Setups[step] is { } setup)
            (lane, end) = (problem.SetupLaneFor(option), setup.End);
        if (end <= lane.OutlastedAt)
            return null;
        return new Overrun(step, BlameFor(problem.Model.Network, problem.HelpersOf(option), lane), end - lane.OutlastedAt);
    }

    /// <summary>The lane of the first helper whose own hours run out; otherwise that of the work.</summary>
    private static Lane BlameFor(Network network, Helper[] helpers, Lane lane) =>
        helpers.Select(helper => network.Lanes[helper.Lane]).FirstOrDefault(own => own.OutlastedAt < Ticks.Never, lane);
}

/// <summary>A step for which a lane's hours do not last, and the ticks by which it ends too late.</summary>
internal sealed record Overrun(int Step, Lane Lane, double By);
