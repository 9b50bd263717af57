namespace CMfgTwin.Studies;

/// <summary>One side of a comparison: a change to the shop or none, and its rounds once it has been tried.</summary>
internal sealed record Arm(Change? Change)
{
    /// <summary>Whether each round searches for a new plan.</summary>
    public bool Searches { get; init; } = true;

    /// <summary>Arms with the same number search with the same seeds.</summary>
    public ulong SearchNumber { get; init; }

    /// <summary>Empty until it has been tried, and where the change turned out to break a rule.</summary>
    public IReadOnlyList<Round> Rounds { get; init; } = [];

    public IEnumerable<FutureOutcome> Outcomes => Rounds.SelectMany(round => round.Outcomes);

    /// <summary>Over the futures that have a value. Null if none has.</summary>
    public double? Mean(Func<FutureOutcome, double> measure) =>
        Outcomes.Select(measure).Where(double.IsFinite).Select(value => (double?)value).Average() is { } mean
            ? Rounding.Tidy(mean)
            : null;

    /// <summary>
    /// Its values less another arm's, future by future, with a 95% interval.
    /// All futures of a round share the luck of one search. So the rounds' means give an interval too, and the wider counts.
    /// </summary>
    public Difference Less(Arm other, Func<FutureOutcome, double> measure)
    {
        var rounds = Rounds.Zip(other.Rounds, (own, others) => own.Less(others, measure)).Where(each => each.Count > 0).ToList();
        var all = rounds.Aggregate(default(Moments), (sum, round) => Moments.Merge(sum, round));
        if (all.Count < 2)
            return new Difference(all.Count, all.Count == 0 ? null : Tidy(all.Mean), null, null);

        var (below, above) = all.Margins(Critical(all));
        var means = Moments.Of([.. rounds.Select(round => round.Mean)]);
        var ofSearches = means.Count < 2 ? 0 : Critical(means) * means.StandardError;
        var (low, high) = (all.Mean - Math.Max(below, ofSearches), all.Mean + Math.Max(above, ofSearches));
        return new Difference(all.Count, Tidy(all.Mean), Tidy(low), Tidy(high));
    }

    /// <summary>
    /// After a rough stage: by how much it lowers a measure. That is what the change gains in the futures with the plan that
    /// was carried over, and what the search then gains at nominal times. One new plan's luck in the futures would drown both.
    /// </summary>
    public double RoughGainOver(Arm baseline, Func<FutureOutcome, double> measure)
    {
        double BySearch(Arm arm) => arm.Rounds.Sum(round => round.NominalGain(measure));
        return Tidy((baseline.Less(this, measure).Mean ?? 0) + BySearch(this) - BySearch(baseline));
    }

    /// <summary>Futures that cancel the order are left out.</summary>
    /// <param name="position">The order's position in the scenario.</param>
    /// <param name="hasDate">Whether it can be late.</param>
    public OrderOutlook OutlookOf(int position, bool hasDate)
    {
        var wanted = Outcomes.Select(outcome => outcome.Orders[position]).Where(order => !order.IsCancelled).ToList();
        if (wanted.Count == 0)
            return new OrderOutlook(null, null, null, null, Finishes: 0);
        double ShareOf(Func<OrderOutcome, bool> holds) => Rounding.Tidy((double)wanted.Count(holds) / wanted.Count);

        // As in a study, a promise is never before the quantile that interpolates between ranks.
        var completions = wanted.Select(order => order.Completion).Where(double.IsFinite).Order().ToList();
        double? DateWith(double chance)
        {
            var rank = (int)Math.Ceiling(Rounding.Tidy(chance * (wanted.Count - 1)));
            return rank < completions.Count ? completions[rank] : null;
        }

        return new OrderOutlook(
            completions.Count > 0 ? Rounding.Tidy(completions.Average()) : null,
            DateWith(0.5),
            DateWith(OrderOutlook.SureChance),
            hasDate ? ShareOf(order => order.Lateness == 0) : null,
            ShareOf(order => !order.IsUnfinished)
        );
    }

    private static double Critical(Moments sample) => sample.Squares > 0 ? CriticalValues.Student(sample.Count - 1, 0.05) : 0;

    /// <summary>A difference below a tick is the rounding of sums.</summary>
    private static double Tidy(double value) => Math.Abs(value) < 1 / Ticks.PerUnit ? 0 : Rounding.Tidy(value);
}

/// <summary>One plan, and what came of it in some futures.</summary>
internal sealed record Round(Plan Plan, FutureOutcome[] Outcomes)
{
    /// <summary>In a rough stage: how the plan before the search and that after it do at nominal times.</summary>
    public (FutureOutcome Before, FutureOutcome After)? Search { get; init; }

    public double NominalGain(Func<FutureOutcome, double> measure)
    {
        var gain = Search is var (before, after) ? measure(before) - measure(after) : 0;
        return double.IsFinite(gain) ? gain : 0;
    }

    /// <summary>Over the futures in which both have a value.</summary>
    public Moments Less(Round other, Func<FutureOutcome, double> measure) =>
        Moments.Of([.. Outcomes.Zip(other.Outcomes, (own, others) => measure(own) - measure(others)).Where(double.IsFinite)]);
}
