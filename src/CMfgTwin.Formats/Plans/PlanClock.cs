using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>What the times of a stored plan count from, and in. Today's scenario may start on another day.</summary>
/// <param name="Start">Null where the plan has no dates.</param>
/// <param name="SecondsPerUnit">The length of its time unit.</param>
internal readonly record struct PlanClock(DateTimeOffset? Start, double SecondsPerUnit)
{
    /// <summary>Finer than a scenario's times, and coarse enough to lose the noise of a conversion.</summary>
    public const int Decimals = 9;

    /// <summary>To the second, as files state it.</summary>
    public static PlanClock Of(Scenario scenario) => new(Dates.Of(scenario)?.DateOf(0), scenario.Units.Seconds);

    /// <summary>
    /// From the head of a JSON document. What that leaves out, or states in another way, is as in the scenario.
    /// </summary>
    public static PlanClock Of(Node head, Scenario scenario)
    {
        var map = head as MapNode;
        var start = (map?["start_date"] as ScalarNode)?.Text;
        var unit = ((map?["units"] as MapNode)?["time"] as ScalarNode)?.Text;
        const string Iso = "yyyy-MM-dd'T'HH:mm:sszzz";
        var isDated = DateTimeOffset.TryParseExact(start, Iso, CultureInfo.InvariantCulture, default, out var date);
        var units = unit is not null && Units.TimeUnits.Contains(unit) ? new Units { Time = unit } : scenario.Units;
        return new PlanClock(isDated ? date : null, units.Seconds);
    }

    /// <summary>One of its times on another clock. Unless both have a start, they start together.</summary>
    public double On(PlanClock other, double time)
    {
        var shift = (Start - other.Start)?.TotalSeconds ?? 0;
        var isSame = shift == 0 && SecondsPerUnit == other.SecondsPerUnit;
        return isSame ? time : Math.Round((shift + time * SecondsPerUnit) / other.SecondsPerUnit, Decimals);
    }

    public Operation On(PlanClock other, Operation operation) =>
        operation with
        {
            Start = On(other, operation.Start),
            End = operation.End is { } end ? On(other, end) : null,
        };
}
