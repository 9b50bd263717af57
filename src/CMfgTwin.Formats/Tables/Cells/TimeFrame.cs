using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>What the cells of a scenario's tables are read by: its unit of time, its start and its conventions.</summary>
internal sealed record TimeFrame(double SecondsPerUnit, DateTime? Start)
{
    /// <summary>Also where its value cannot be read, which the reader of the scenario then says.</summary>
    public bool StatesStart { get; private init; }

    /// <summary>The scenario's unit of time, as it is written.</summary>
    public string Unit { get; private init; } = "h";

    public Conventions Conventions { get; private init; } = new();

    /// <summary>
    /// With those of the settings that bear on it, although all are applied only when the tables have been read.
    /// </summary>
    public static TimeFrame Of(MapNode root, IEnumerable<string> settings) =>
        Of(root.With(settings, "units", "start", "conventions"));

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
        )
        {
            StatesStart = root["start"] is not (null or ScalarNode { IsNull: true }),
            Unit = (root["units"] as MapNode)?.Text("time")?.Trim() ?? "h",

            // What is wrong with them is reported when the scenario is read.
            Conventions = new ErrorList(root).Root.Object(keys => ScenarioReader.ReadConventions(keys["conventions"])),
        };
}
