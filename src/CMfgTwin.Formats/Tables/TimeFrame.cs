using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>What the cells of a scenario's tables are read by: its unit of time, and its start.</summary>
internal sealed record TimeFrame(double SecondsPerUnit, DateTime? Start)
{
    public static TimeFrame Of(MapNode root) =>
        new(
            Notation.SecondsIn((root["units"] as MapNode)?.Text("time")?.Trim() ?? "") ?? 3600,
            DateTimeOffset.TryParse(
                root.Text("start"),
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var start
            )
                ? start.DateTime
                : null
        );
}
