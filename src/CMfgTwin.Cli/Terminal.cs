using System.Text;
using System.Text.Json;
using Spectre.Console;

namespace CMfgTwin.Cli;

/// <summary>The program's surroundings. Results go to the output, as UTF-8 in every locale; progress and warnings go to the error stream.</summary>
internal sealed class Terminal(Stream output, Stream error, Func<string, string?> variables)
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public Stream Output { get; } = output;

    public TextWriter Text { get; } = new StreamWriter(output, Utf8) { AutoFlush = true, NewLine = "\n" };

    public TextWriter Error { get; } =
        TextWriter.Synchronized(new StreamWriter(error, Utf8) { AutoFlush = true, NewLine = "\n" });

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>When the program began, as a timestamp of the system's clock.</summary>
    public long Started { get; } = TimeProvider.System.GetTimestamp();

    public bool ErrorIsScreen { get; private init; }

    private bool OutputIsScreen { get; init; }

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = Utf8;
        return new Terminal(Console.OpenStandardOutput(), Console.OpenStandardError(), Environment.GetEnvironmentVariable)
        {
            OutputIsScreen = !Console.IsOutputRedirected,
            ErrorIsScreen = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
        };
    }

    /// <summary>Control characters in users' text would be commands to the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) ? '\ufffd' : character));

    /// <summary>An environment variable, or null where it is absent or empty.</summary>
    public string? Variable(string name) => variables(name) is { Length: > 0 } value ? value : null;

    public void Note(string message) => Error.WriteLine(Printable(message));

    public void PrintJson(Action<Utf8JsonWriter> writeKeys) => Json.Write(Output, writeKeys);

    public Page OpenPage(Scenario? scenario = null) => new(Open(Text, OutputIsScreen), scenario);

    /// <summary>Shows a bar while the work runs, if somebody is watching.</summary>
    public T ShowProgress<T>(string title, Func<IProgress<double>, T> work) => ShowBar(title, (bar, _) => work(bar));

    /// <summary>The same for work that may be long. Watched or not, it says how long that will be.</summary>
    public T ShowProgress<T>(string title, Outlook outlook, Func<IProgress<double>, T> work) => ShowBar(title, (bar, say) =>
        {
            using var estimate = new TimeEstimate(title, outlook, Clock, say);
            return work(new Relay<double>(share =>
            {
                bar.Report(share);
                estimate.Report(share);
            }));
        });

    /// <summary>The work gets the bar, and a way to say something without spoiling it.</summary>
    private T ShowBar<T>(string title, Func<IProgress<double>, Action<string>, T> work)
    {
        if (!ErrorIsScreen)
            return work(new Relay<double>(_ => { }), Note);
        var screen = Open(Error, isScreen: true);
        return screen
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                var bar = context.AddTask(title, maxValue: 1);
                return work(new Relay<double>(share => bar.Value = share), line => screen.WriteLine(line));
            });
    }

    private IAnsiConsole Open(TextWriter writer, bool isScreen)
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = isScreen ? AnsiSupport.Yes : AnsiSupport.No,
                ColorSystem =
                    isScreen && Variable("NO_COLOR") is null ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
                Interactive = isScreen ? InteractionSupport.Yes : InteractionSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Capabilities.Unicode = true;
        console.Profile.Width = isScreen && Console.WindowWidth > 20 ? Console.WindowWidth : 200;
        return console;
    }
}
