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
            excess += Overrun(problem, options[step], times.End[step]);
        return Ticks.ToUnits(excess);
    }

    /// <summary>The steps that overrun, each with its lane, the earliest first.</summary>
    public static IEnumerable<(int Step, Lane Lane)> In(Plan plan)
    {
        var (problem, ends) = (plan.Problem, plan.Times.End);
        var options = plan.Solution.OptionsInForce(new int[problem.StepCount]);
        return
            from step in plan.Solution.Sequence
            where Overrun(problem, options[step], ends[step]) > 0
            orderby ends[step]
            select (step, problem.LaneFor(options[step]));
    }

    /// <summary>A service whose hours would not last if every estimate were at its high end, or null.</summary>
    public static Service? AtHighValues(Plan plan)
    {
        var (problem, network) = (plan.Problem, plan.Problem.Model.Network);
        if (!network.HasHoursThatRunOut)
            return null;
        var options = plan.Solution.OptionsInForce(new int[problem.StepCount]);
        var high = new Timetable(problem, problem.At(Level.High));
        high.Compute(options, plan.Solution.Sequence);
        return plan
            .Solution.Sequence.Where(step => Overrun(problem, options[step], high.End[step]) > 0)
            .Select(step => network.Services[problem.LaneFor(options[step]).Service])
            .FirstOrDefault();
    }

    /// <summary>
    /// One for each service. Its limit is the end of the extra hours, and its value lies later by the work that is left.
    /// </summary>
    public static IEnumerable<Breach> BreachesOf(Plan plan) =>
        from overrun in In(plan)
        group plan.Times.End[overrun.Step] by overrun.Lane.Service into ends
        let network = plan.Problem.Model.Network
        let lane = network.LaneOf(ends.Key)
        let last = lane.Hours?.LastExtra ?? 0
        select new Breach(
            KeyOf(network.Services[ends.Key]),
            Objective.Makespan,
            Ticks.ToUnits(last),
            Ticks.ToUnits(last + ends.Max() - lane.OutlastedAt)
        );

    /// <exception cref="InputException">Some step of the plan overruns.</exception>
    public static void ThrowIfAny(Plan plan)
    {
        if (plan.Problem.Model.Network.HasHoursThatRunOut && In(plan).FirstOrDefault() is (var step, { } lane))
            throw Error(plan.Problem.Model, lane, plan.Problem.Steps[step], "");
    }

    /// <param name="model">The shop.</param>
    /// <param name="lane">Whose hours have run out.</param>
    /// <param name="step">That is not done by then.</param>
    /// <param name="where">Words for the start of the message, if it is not about a plan.</param>
    public static InputException Error(ShopModel model, Lane lane, StepState step, string where)
    {
        var service = model.Network.Services[lane.Service];
        var last = Ticks.ToUnits(lane.Hours?.LastExtra ?? 0);
        var end = Dates.Of(model.Scenario)?.Iso(last) ?? FormattableString.Invariant($"{last}");
        return new InputException(
            KeyOf(service),
            $"{where}{step.Order.Order.Id}/{step.Step.Id} outlasts the extra hours of {service.Id}, which end at {end}. "
                + "Add more of them, or weekly shifts that hold it."
        );
    }

    private static string KeyOf(Service service) => $"services[{service.Id}].calendar";

    private static double Overrun(Problem problem, int option, double end) =>
        problem.IsSkip(option) || end == Ticks.Never ? 0 : Ticks.Later(0, end - problem.LaneFor(option).OutlastedAt);
}
