using System.CommandLine;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

/// <summary>The options that say how a file is to be read.</summary>
internal sealed class InputOptions
{
    private readonly Option<ScenarioFormat?> format = Flag.Word<ScenarioFormat>("--format", "The file's format, where its content leaves doubt");
    private readonly Option<long?> instance = Flag.Whole("--instance", "Which instance of a job shop file that holds several, from 1.", 1, int.MaxValue);
    private readonly Option<string> layout = Flag.Text("--layout", "FILE", "A matrix of travel times for a job shop file.");
    private readonly Option<string> lateOrders = Flag.Text("--late-orders", "FILE", "A job shop file whose jobs arrive as urgent orders.");
    private readonly Option<double?> lateAt = Flag.Number("--late-at", "TIME", "When they arrive.", 0, 1e9);

    public IEnumerable<Option> All => [format, instance, layout, lateOrders, lateAt];

    public ReadOptions Of(ParseResult parsed) => new()
    {
        Format = parsed.GetValue(format),
        Instance = (int?)parsed.GetValue(instance),
        Layout = parsed.GetValue(layout),
        LateOrders = parsed.GetValue(lateOrders),
        LateAt = parsed.GetValue(lateAt),
    };
}
