namespace CMfgTwin.Formats;

/// <summary>Settings, written KEY.PATH=VALUE, that say how tables are read, and so must be known before the others.</summary>
internal static class EarlySettings
{
    public static MapNode With(this MapNode root, IEnumerable<string> settings, params string[] topKeys) =>
        settings
            .Where(setting => IsUnder(setting, topKeys))
            .Aggregate(root, (map, setting) => (MapNode)new Setting(setting).ApplyTo(map));

    public static bool IsUnder(string setting, params string[] topKeys) =>
        topKeys.Contains(setting.Split('.', '[', '=')[0].Trim());
}
