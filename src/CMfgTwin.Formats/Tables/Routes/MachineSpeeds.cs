namespace CMfgTwin.Formats;

/// <summary>The columns speed and speed_factor of the services, which their rows of routes take up.</summary>
internal sealed class MachineSpeeds(TableReader reader)
{
    /// <summary>Beside times, a bare speed in this range is a factor. Others are more likely a spindle's or a belt's.</summary>
    private const double LeastFactor = 0.1,
        MostFactor = 10;

    private readonly Dictionary<string, Node> speeds = [];
    private readonly Dictionary<string, Node> factors = [];
    private bool haveUnit;

    public bool Any => speeds.Count > 0;

    /// <summary>Notes the speeds in the rows of a table of services, and gives the rows without them.</summary>
    public List<MapNode> TakeFrom(BoundTable table, List<MapNode> services)
    {
        haveUnit |= table.Columns.GetValueOrDefault("speed") is { Unit.Length: > 0 };
        foreach (var service in services)
        {
            if (service["speed"] is { } speed)
                speeds[service.Text("id") ?? ""] = speed;
            if (service["speed_factor"] is { } factor)
                factors[service.Text("id") ?? ""] = factor;
        }

        return services.ConvertAll(service => service.With("speed", null).With("speed_factor", null));
    }

    /// <summary>A row without a time gets its machine's speed as its rate. Each row gets its machine's factor.</summary>
    public List<MapNode> GiveTo(List<MapNode> rows)
    {
        bool TakesSpeed(MapNode row) =>
            (row["time"] ?? row["rate"] ?? row["lot_time"]) is null && speeds.ContainsKey(row.Text("service") ?? "");

        if (speeds.Count > 0)
            TellOfSpeeds(areRates: rows.Exists(TakesSpeed));
        if (factors.Count > 0)
        {
            reader.Warn(
                [factors.Values.First().At],
                "each machine's times for a piece are divided by its figure in this column."
            );
        }

        return rows.ConvertAll(row =>
        {
            var service = row.Text("service") ?? "";
            var rated = TakesSpeed(row) ? row.With("rate", speeds[service]) : row;
            return factors.TryGetValue(service, out var factor) ? rated.With("speed_factor", factor) : rated;
        });
    }

    private void TellOfSpeeds(bool areRates)
    {
        Location[] first = [speeds.Values.First().At];
        var mayBeFactors = speeds.Values.All(speed => speed.Number() is >= LeastFactor and <= MostFactor);
        if (areRates && !haveUnit)
        {
            reader.Warn(
                first,
                "the speeds have no unit, and count as pieces per time unit of the scenario. Give one, as in speed (pcs/min)."
            );
        }
        else if (!areRates && mayBeFactors && !haveUnit && factors.Count == 0)
        {
            foreach (var (service, speed) in speeds)
                factors[service] = speed;
        }
        else if (!areRates)
        {
            reader.Warn(first, "the speeds are not read, since every row of the routes has a time of its own.");
        }
    }
}
