using System.Runtime.CompilerServices;

namespace CMfgTwin.Solvers;

/// <summary>
/// A direction's score as a sum of parts: a charge for each order's completion, for the makespan and for each late pin,
/// and a price for each option, trip and set-up. So a move can be scored by what it changes alone. Slopes are per tick.
/// </summary>
internal sealed class Tariff
{
    /// <summary>Far below any real slope.</summary>
    public const double LeastSlope = 1e-7 / Ticks.PerUnit;

    private readonly Problem problem;
    private readonly Pressure pressure;
    private readonly Pricing pricing;
    private readonly OrderTerms[] terms;
    private readonly double[] optionPrices;
    private readonly bool limitsAreDeadlines;

    /// <summary>Those that the mean flow time is taken over.</summary>
    private readonly int customerOrders;

    /// <summary>The charge for being late at all.</summary>
    private double lateFee;

    public Tariff(Problem problem, Pressure pressure, Pricing pricing)
    {
        (this.problem, this.pressure, this.pricing) = (problem, pressure, pricing);
        terms = new OrderTerms[problem.Orders.Length];
        optionPrices = new double[problem.OptionCount];
        customerOrders = Math.Max(1, problem.Completed.CustomerOrders + problem.Orders.Count(order => !order.Order.IsMade));
        limitsAreDeadlines =
            problem.Limits.Length == 0
            || (problem.Scenario.LimitsAt == Level.Nominal && Array.TrueForAll(problem.Limits, IsDeadline));
    }

    public double MakespanSlope { get; private set; }

    /// <inheritdoc cref="Direction.Penalty"/>
    public double Penalty { get; private set; }

    /// <summary>
    /// What a tick is worth to a step whose order's completion is not known yet. It is never 0, so time breaks ties.
    /// </summary>
    public double PlanningSlope => UsualSlope / 2 + MakespanSlope / Math.Max(1, terms.Length / 2) + LeastSlope;

    /// <summary>The score for each unit of money.</summary>
    public double CostSlope { get; private set; }

    /// <summary>Whether the completions of single orders count, and not just the last.</summary>
    public bool ChargesOrders => Enumerable.Range(0, terms.Length).Any(order => SlopeAt(order, double.MaxValue) > 0);

    /// <summary>Whether a charge jumps at an order's date. The slopes then only guide the moves.</summary>
    public bool CountsLateOrders => lateFee > 0;

    /// <summary>Per order, during a <see cref="LateOrderSearch"/>. The others' tardiness then stands in for the count.</summary>
    public bool[]? GivenUp { get; set; }

    /// <summary>The mean of <see cref="UsualSlopeOf"/>.</summary>
    public double UsualSlope { get; private set; }

    /// <summary>Whether nothing counts but time, so that a plan which is charged nothing for it cannot be bettered.</summary>
    public bool IsFlat => IsWhole && !pricing.Matters && problem.Choices.Count == 0;

    /// <summary>Whether it is the score itself, up to a constant.</summary>
    public bool IsWhole { get; private set; }

    /// <summary>Whether it leaves out nothing but limits. A move from a plan that meets them is then at least as bad as it says.</summary>
    public bool LacksOnlyLimits { get; private set; }

    /// <summary>Limits that the plan evaluated last has missed add to the slopes.</summary>
    public void Follow(Direction direction) => Follow(direction, pressure.Slopes());

    /// <inheritdoc cref="Pressure.SlopesWithoutLimits"/>
    public void FollowAfresh(Direction direction) => Follow(direction, pressure.SlopesWithoutLimits());

    private void Follow(Direction direction, in Slopes slopes)
    {
        (MakespanSlope, CostSlope, Penalty) = (slopes.Makespan / Ticks.PerUnit, slopes.Cost, direction.Penalty);
        var flowSlope = slopes.FlowTime / customerOrders / Ticks.PerUnit;
        var guide = slopes.Guide / Ticks.PerUnit;
        lateFee = GivenUp is null ? slopes.LateOrders : 0;
        var countsAllOrders = true;
        for (var number = 0; number < terms.Length; number++)
        {
            var order = problem.Orders[number].Order;
            var dueSlope = order.Weight * slopes.Tardiness / Ticks.PerUnit + slopes.Cost * order.LateCostPerTick;
            var urgentSlope = order.IsUrgent ? order.Weight * direction.UrgentSlope : 0;
            var standIn = GivenUp?[number] == false ? guide : 0;
            terms[number] = new OrderTerms(
                order.Weight * flowSlope,
                order.Due,
                dueSlope + urgentSlope + standIn,
                GivenUp is null ? guide : 0
            );
            if (!problem.Orders[number].IsAbandoned)
                continue;
            terms[number] = new OrderTerms(0, Ticks.Never, 0, 0);
            countsAllOrders = false;
        }

        foreach (var limit in problem.Limits)
        {
            if (IsDeadline(limit))
                terms[limit.Order] = terms[limit.Order].WithDeadline(Ticks.From(limit.Bound), Penalty / Ticks.From(limit.Scale));
        }

        for (var option = 0; pricing.Matters && option < problem.FirstOption[problem.StepCount]; option++)
            optionPrices[option] = pricing.PriceOf(option);
        UsualSlope = 0;
        for (var order = 0; order < terms.Length; order++)
            UsualSlope += UsualSlopeOf(order) / terms.Length;
        var isLinear = problem.Risk is null && !direction.UsesWorstAxis && !problem.Objectives.Contains(Objective.LoadBalance);
        LacksOnlyLimits = isLinear && countsAllOrders;
        var hasOtherLimits = problem.Model.Network is { HasHoursThatRunOut: true } or { HasForbiddenSetups: true };
        IsWhole = LacksOnlyLimits && limitsAreDeadlines && !hasOtherLimits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ChargeFor(int order, double completion)
    {
        ref readonly var term = ref terms[order];
        var charge =
            term.FlowSlope * completion
            + term.DueSlope * Ticks.Later(0, completion - term.Due)
            + term.DeadlineSlope * Ticks.Later(0, completion - term.Deadline);
        return CountsLateOrders && completion > term.Due ? charge + lateFee : charge;
    }

    /// <summary>What an order would save by completing a tick sooner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SlopeAt(int order, double completion)
    {
        ref readonly var term = ref terms[order];
        return term.FlowSlope
            + (completion > term.Due ? term.LateSlope : 0)
            + (completion > term.Deadline ? term.DeadlineSlope : 0);
    }

    /// <summary>The slope of a late order, without what counts before all else: urgency and deadlines.</summary>
    public double UsualSlopeOf(int order) =>
        terms[order].FlowSlope + (problem.Orders[order].Order is { IsUrgent: false, HasDue: true } ? terms[order].LateSlope : 0);

    /// <summary>The same at a completion, at which the order need not be late.</summary>
    public double UsualSlopeAt(int order, double completion) =>
        completion > DateOf(order) ? UsualSlopeOf(order) : terms[order].FlowSlope;

    /// <summary>The first instant from which a date makes an order's completion count.</summary>
    public double DateOf(int order) =>
        Math.Min(terms[order].LateSlope > 0 ? terms[order].Due : Ticks.Never, terms[order].Deadline);

    /// <summary>For a step that starts after its pin.</summary>
    public double PinSlope(PinnedStart pin) => Penalty / Ticks.Later(pin.Start, Ticks.PerUnit);

    /// <summary>For a step that starts after a longest wait has run out.</summary>
    public double WaitSlope(double maxWait) => Penalty / Ticks.Later(maxWait, Ticks.PerUnit);

    public double PriceOf(int option) => optionPrices[option];

    /// <summary>With the trips from the step's predecessors, whose options must be set.</summary>
    public double PriceOf(int step, int option, int[] options) =>
        optionPrices[option] + (CostSlope > 0 ? CostSlope * pricing.InboundCost(step, option, options) : 0);

    /// <summary>Of giving a step another option.</summary>
    public double PriceOfChange(int step, int option, int[] options) =>
        optionPrices[option]
        - optionPrices[options[step]]
        + (CostSlope > 0 ? CostSlope * pricing.AddedTripCost(step, option, options) : 0);

    private static bool IsDeadline(Limit limit) => limit.Order != Problem.None && limit.Objective == Objective.Makespan;

    private readonly record struct OrderTerms(double FlowSlope, double Due, double DueSlope, double Guide)
    {
        /// <summary>What the search goes by once the order is late.</summary>
        public double LateSlope { get; } = DueSlope + Guide;

        public double Deadline { get; private init; } = Ticks.Never;

        public double DeadlineSlope { get; private init; }

        public OrderTerms WithDeadline(double deadline, double slope) => this with { Deadline = deadline, DeadlineSlope = slope };
    }
}
