using System.CommandLine;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

/// <summary>The options that say how a file is to be read.</summary>
internal sealed class InputOptions
{
    private readonly HashSet<string> noted = [];
    private readonly Option<string> encoding = Flag.Text(
        "--encoding",
        "NAME",
        "For text that is not UTF-8 and does not show what it is, such as windows-1252 or gb18030."
    );
    private readonly Option<DecimalMark?> decimalMark = Flag.Word<DecimalMark>(
        "--decimal",
        "The tables' decimal mark, where 1,234 leaves doubt"
    );
    private readonly Option<DateOrder?> dates = Flag.Word<DateOrder>(
        "--dates",
        "The order of day, month and year, where 03/04/2026 leaves doubt"
    );
    private readonly Option<SerialReading?> serials = Flag.Word<SerialReading>(
        "--serials",
        "What a number such as 46083 is, where it may be Excel's for a date"
    );
    private readonly Option<ScenarioFormat?> format = Flag.Word<ScenarioFormat>(
        "--format",
        "The file's format, where its content leaves doubt"
    );
    private readonly Option<long?> instance = Flag.Whole(
        "--instance",
        "Which instance of a job shop file that holds several, from 1.",
        1,
        int.MaxValue
    );
    private readonly Option<string> layout = Flag.Text("--layout", "FILE", "A matrix of travel times for a job shop file.");
    private readonly Option<string> lateOrders = Flag.Text(
        "--late-orders",
        "FILE",
        "A job shop file whose jobs arrive as urgent orders."
    );
    private readonly Option<double?> lateAt = Flag.Number("--late-at", "TIME", "When they arrive.", 0, 1e9);

    /// <summary>Hears of each table that is read.</summary>
    public Action<TableReading>? Reading { get; set; }

    public IEnumerable<Option> ForTables => [encoding, decimalMark, dates, serials];

    public IEnumerable<Option> All => [.. ForTables, format, instance, layout, lateOrders, lateAt];

    public ReadOptions Of(ParseResult parsed, Terminal terminal) =>
        new()
        {
            Encoding = parsed.GetValue(encoding),
            DecimalMark = parsed.GetValue(decimalMark),
            DateOrder = parsed.GetValue(dates),
            Serials = parsed.GetValue(serials),
            Note = note => TellOnce(terminal, "Note: " + note),
            Warning = warning => TellOnce(terminal, "Warning: " + warning),
            Reading = Reading,
            Format = parsed.GetValue(format),
            Instance = (int?)parsed.GetValue(instance),
            Layout = parsed.GetValue(layout),
            LateOrders = parsed.GetValue(lateOrders),
            LateAt = parsed.GetValue(lateAt),
        };

    /// <summary>A sweep reads its scenario once for each point.</summary>
    private void TellOnce(Terminal terminal, string message)
    {
        if (noted.Add(message))
            terminal.Note(message);
    }
}
