namespace CMfgTwin.Formats;

/// <summary>Works the columns per, lot_time and speed_factor into a row's time or rate.</summary>
internal static class OptionTimes
{
    /// <param name="reader">Collects what is wrong.</param>
    /// <param name="row">Of routes.</param>
    /// <param name="hasOnlyFixedTimes">Whether its table has no column for the time of a piece.</param>
    public static MapNode Resolve(TableReader reader, MapNode row, bool hasOnlyFixedTimes)
    {
        double Factor(string key)
        {
            if (row[key] is not { } stated)
                return 1;
            if (stated.Number() is { } factor and > 0)
                return factor;
            reader.Reject(stated.At, "this must be one number above 0.", key);
            return 1;
        }

        var (per, speed) = (Factor("per"), Factor("speed_factor"));
        row = Scale(reader, row, "time", 1, per * speed);
        row = Scale(reader, row, "rate", speed, 1);
        if (row["lot_time"] is not null && (row["time"] ?? row["rate"]) is null)
        {
            var whole = Scale(reader, row, "lot_time", 1, speed)["lot_time"];
            return row.With("time", whole).With("lot_exponent", RowNodes.Number(row.At, 0));
        }

        if (row["lot_time"] is { } surplus)
            reader.Reject(surplus.At, "the row has a time for each piece too. Keep one of the two.", "lot_time");
        var isFixedAlone = hasOnlyFixedTimes && row["fixed_time"] is not null && (row["time"] ?? row["rate"]) is null;
        return isFixedAlone ? row.With("time", RowNodes.Number(row.At, 0)) : row;
    }

    private static MapNode Scale(TableReader reader, MapNode row, string key, double times, double over)
    {
        if (times == over || row[key] is not { } value)
            return row;
        if (value.Scaled(times, over) is { } scaled)
            return row.With(key, scaled);
        reader.Reject(
            value.At,
            "only a number or a range can be given for several pieces, or go by a speed. Give it for one piece.",
            key
        );
        return row;
    }
}
