namespace CMfgTwin.Studies;

/// <summary>
/// What a remedy changes. Of remedies that do equally well, the earlier kind is named first, since it takes less.
/// </summary>
public enum RemedyKind
{
    /// <summary>An order counts for more when plans are made.</summary>
    Weight,

    /// <summary>A service works extra hours.</summary>
    Overtime,

    /// <summary>A material comes, or an order is released, sooner.</summary>
    Material,

    /// <summary>A service gets a further unit, be that a machine, a tool or a person.</summary>
    Capacity,

    /// <summary>An order gets a date that it can meet. Nothing is made sooner.</summary>
    DueDate,
}

/// <summary>A change to a scenario, and what it does. It is compared with no change, in the same futures.</summary>
public sealed class Remedy
{
    internal Remedy(Change change, Plan plan, Difference gain) => (Change, Plan, Gain) = (change, plan, gain);

    public RemedyKind Kind => Change.Kind;

    /// <summary>The id of the service that it touches, if any.</summary>
    public string? Service => Change.Service;

    /// <summary>The id of the order that it touches, if any.</summary>
    public string? Order => Change.Order;

    /// <summary>The scenario with the remedy.</summary>
    public Scenario Scenario => Change.Scenario;

    /// <summary>The same as changes to the scenario's file, each written KEY.PATH=VALUE.</summary>
    public IReadOnlyList<string> Settings => Change.Settings;

    /// <summary>A plan for that scenario, whose gain is typical of those that were tried.</summary>
    public Plan Plan { get; }

    /// <summary>By how much it lowers the order's lateness or the shop's objective, with a 95% interval.</summary>
    public Difference Gain { get; }

    /// <summary>Whether it gains by more than chance, or lets orders finish that could not.</summary>
    public bool Helps => Verdict == RemedyVerdict.Gains;

    /// <summary>The orders that it delays by more than chance, those whose lateness grows most first.</summary>
    public IReadOnlyList<Loser> Losers { get; internal init; } = [];

    internal Change Change { get; }

    internal RemedyVerdict Verdict { get; init; }

    /// <summary>The yardstick's mean without it.</summary>
    internal double? Before { get; init; }

    /// <summary>How many fewer orders stay unfinished; or, for one order, by how much its chance of finishing rises.</summary>
    internal double Rescued { get; init; }

    /// <summary>The shop's KPIs with it, less those without it. Weights and releases count as the scenario has them.</summary>
    internal IReadOnlyDictionary<Kpi, Difference> Effects { get; init; } = new Dictionary<Kpi, Difference>();

    /// <summary>Of the order that was asked about, or else of the one that it touches.</summary>
    internal (string Id, OrderOutlook Before, OrderOutlook After)? Outlook { get; init; }
}

/// <summary>An order that a remedy delays.</summary>
public sealed class Loser
{
    internal Loser(string order, Difference delay) => (Order, Delay) = (order, delay);

    /// <summary>Its id.</summary>
    public string Order { get; }

    /// <summary>By how much later it is complete, in the scenario's unit.</summary>
    public Difference Delay { get; }

    /// <summary>The part of that which lies beyond its date, on average.</summary>
    internal double MoreLateness { get; init; }

    internal double? OnTimeBefore { get; init; }

    internal double? OnTimeAfter { get; init; }
}

/// <summary>What the futures say of a remedy.</summary>
internal enum RemedyVerdict
{
    Gains,

    /// <summary>Its interval holds both gains and losses.</summary>
    Unclear,
    Nothing,
    Loses,
}
