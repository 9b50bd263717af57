using System.CommandLine;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

/// <summary>Where results go.</summary>
internal sealed class OutputOptions
{
    public Option<string> Out { get; } = Flag.Text("--out", "DIR", "The results folder. By default a new one under results/.");

    public Option<bool> Force { get; } = Flag.Switch("--force", "Replace earlier results.");

    public Option<bool> Json { get; } = Flag.Switch("--json", "Print one JSON document in place of the summary.");

    public IEnumerable<Option> All => [Out, Force, Json];

    public static Option<bool> ForceForFile() => Flag.Switch("--force", "Replace the file if it is there.");

    public ResultsFolder OpenFolder(ParseResult parsed, string name, Terminal terminal) =>
        parsed.GetValue(Out) is { } path
            ? ResultsFolder.Open(path, parsed.GetValue(Force))
            : ResultsFolder.OpenNew(name, terminal.Clock.GetLocalNow());
}
