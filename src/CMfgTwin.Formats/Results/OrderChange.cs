namespace CMfgTwin.Formats;

/// <summary>An order in the earlier results, and now.</summary>
internal sealed record OrderChange(EarlierOrder Before, double? Planned, double? Due)
{
    /// <summary>The chance with which the promise that is compared holds, in percent.</summary>
    public const int ComparedPromise = 95;

    /// <summary>Null without a study.</summary>
    public OrderResult? Studied { get; init; }

    /// <summary>By how much later it is planned to end.</summary>
    public double? Slip => Difference(Planned, Before.Planned);

    public double? Promise => Studied?.Promises.First(promise => promise.Percent == ComparedPromise).Time;

    public double? EarlierPromise => Before.Promises.GetValueOrDefault(ComparedPromise);

    public double? PromiseSlip => Difference(Promise, EarlierPromise);

    /// <summary>Whether it is planned to miss its date, and was not. Today's date stands in for an unknown one.</summary>
    public bool IsNewlyLate => Planned > Due && Difference(Before.Planned, Before.Due ?? Due) <= 0;

    /// <summary>The largest slip first: that of the promise where both have one, and else that of the planned end.</summary>
    public static List<OrderChange> AllOf(PlanChanges changes, Plan plan, StudyResult? study)
    {
        var completions = plan.Completions();
        var dues = plan.Problem.State.Orders.ToDictionary(order => order.Order.Id, order => order.Order.DueInUnits);
        var studied = study?.Leader.Orders.Where(order => order.Stream is null).ToDictionary(order => order.Id) ?? [];
        OrderChange Of(EarlierOrder order) =>
            new(order, completions.GetValueOrDefault(order.Id), dues.GetValueOrDefault(order.Id))
            {
                Studied = studied.GetValueOrDefault(order.Id),
            };

        return [.. changes.Orders.Select(Of).OrderByDescending(order => order.PromiseSlip ?? order.Slip ?? 0)];
    }

    /// <summary>To the sixth decimal, since the earlier time may have come through another unit.</summary>
    private static double? Difference(double? time, double? other) => time - other is { } gap ? Math.Round(gap, 6) + 0 : null;
}
