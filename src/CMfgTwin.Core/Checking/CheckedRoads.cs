namespace CMfgTwin.Core;

/// <summary>The trips that a scenario's logistics give.</summary>
internal sealed class CheckedRoads(Scenario scenario)
{
    private readonly Dictionary<(string, string), Trip> routes = (scenario.Logistics?.Routes ?? []).ToDictionary(
        route => (route.From, route.To),
        route => route.Trip
    );
    private readonly Dictionary<string, (double X, double Y)?> positions = scenario.Providers.ToDictionary(
        provider => provider.Id,
        provider => provider.Position
    );

    public Trip? Between(string? from, string? to) =>
        from is null || to is null || from == to
            ? null
            : routes.GetValueOrDefault((from, to))
                ?? routes.GetValueOrDefault((to, from))
                ?? Straight(from, to)
                ?? scenario.Logistics?.Default;

    public Trip? FromOrigin(CheckedWork work) =>
        work.Stop.After.Contains(null) ? Between(scenario.Logistics?.Origin, work.Place) : null;

    public Trip? ToDestination(CheckedWork work) =>
        work.Stop.IsLast ? Between(work.Place, scenario.Logistics?.Destination) : null;

    /// <summary>From the end of a last step until its part is delivered: its own wait, and the trip. 0 for other steps.</summary>
    public double TimeToComplete(CheckedWork work, Func<Estimate, double> valueOf) =>
        work.Stop.IsLast ? valueOf(work.Step.Wait ?? 0) + valueOf(ToDestination(work)?.Time ?? 0) : 0;

    public double TimeToComplete(CheckedWork work, Level level) => TimeToComplete(work, estimate => estimate.At(level));

    private Trip? Straight(string from, string to)
    {
        if (
            scenario.Logistics is not { Speed: { } speed } logistics
            || positions.GetValueOrDefault(from) is not { } start
            || positions.GetValueOrDefault(to) is not { } end
        )
        {
            return null;
        }

        var distance = Math.Sqrt(Math.Pow(start.X - end.X, 2) + Math.Pow(start.Y - end.Y, 2));
        return new Trip(distance / speed) { Cost = distance * logistics.CostPerDistance };
    }
}
