namespace CMfgTwin.Live;

/// <summary>Each start of the service spools its points in a results folder of its own, within the data folder.</summary>
internal static class SpoolFolders
{
    /// <summary>The oldest first.</summary>
    public static IEnumerable<string> In(string data) =>
        Directory.Exists(Root(data))
            ? Directory
                .GetDirectories(Root(data))
                .Where(folder => File.Exists(Path.Combine(folder, ResultFiles.Spool)))
                .Order(StringComparer.Ordinal)
            : [];

    /// <summary>All starts go under the id of the first, so that a dashboard follows the shop across them.</summary>
    public static RunInfo Continue(string data, RunInfo start) =>
        start with
        {
            Id = Path.GetFileName(In(data).FirstOrDefault()) ?? start.Id,
        };

    public static ResultsFolder Open(string data, RunInfo start) =>
        ResultsFolder.Open(Path.Combine(Root(data), start.Id), force: true);

    private static string Root(string data) => Path.Combine(data, "runs");
}
