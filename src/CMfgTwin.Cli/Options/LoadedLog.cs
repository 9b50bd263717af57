namespace CMfgTwin.Cli;

/// <summary>A production log that has been read, with what the options add to it.</summary>
/// <param name="Path">As the user gave it.</param>
/// <param name="File">Knows the columns that were taken.</param>
/// <param name="Log">Its rows.</param>
/// <param name="Settings">For fitting it.</param>
internal sealed record LoadedLog(string Path, LogFile File, ProductionLog Log, FitSettings Settings)
{
    /// <summary>"log" for log.csv, and for log.csv.gz.</summary>
    public string Name =>
        System.IO.Path.GetFileNameWithoutExtension(Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Path[..^3] : Path);

    /// <summary>An option's date on the shop's own clock, in the log's seconds.</summary>
    public double Instant(string text, string flag)
    {
        try
        {
            return File.Times.Instant(new Cell(text.Trim()));
        }
        catch (FormatException exception)
        {
            throw new InputException(flag, exception.Message);
        }
    }
}
