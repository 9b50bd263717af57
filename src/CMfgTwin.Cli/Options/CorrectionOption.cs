using System.CommandLine;
using System.Text;

namespace CMfgTwin.Cli;

/// <summary>The correction that a study's promises get.</summary>
internal sealed class CorrectionOption(JobOptions job)
{
    public Option<string> File { get; } = NewFlag();

    public static Option<string> NewFlag() =>
        Flag.Text(
            "--correction",
            "FILE",
            $"Also give each date as corrected by a back-test: its {ResultFiles.Correction}, or its results folder."
        );

    /// <summary>Tells the work that has this correction from work with another, wherever its file lies.</summary>
    public static string? Digest(PromiseCorrection? correction) =>
        correction is null
            ? null
            : Ticket.Digest(Encoding.UTF8.GetString(Json.ToBytes(json => json.WriteCorrection(correction))));

    /// <summary>Null where there is none. A merge, and a run that goes on, have the copy in their results.</summary>
    public PromiseCorrection? Read(ParseResult parsed)
    {
        if (parsed.GetValue(File) is { } path)
            return CorrectionFile.Read(parsed.GetValue(job.Scenario.Inputs) ?? path);
        var resumed = parsed.GetValue(job.Cluster.Resume) ? parsed.GetValue(job.Output.Out) : null;
        var hasCopy = resumed is not null && Path.Exists(Path.Combine(resumed, ResultFiles.Correction));
        return resumed is not null && hasCopy ? CorrectionFile.Read(resumed) : null;
    }
}
