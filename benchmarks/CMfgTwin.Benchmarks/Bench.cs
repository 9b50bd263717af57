using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;

namespace CMfgTwin.Benchmarks;

/// <summary>What the benchmarks share: the instances, their settings, a scratch folder, and the program as users run it.</summary>
internal sealed class Bench(string instances, Dictionary<string, string> settings) : IDisposable
{
    private const string FirstRelease = "e6f3a0b";

    public string Scratch { get; } = Directory.CreateTempSubdirectory("cmfgtwin-bench-").FullName;

    /// <summary>The program as it is published, with its code compiled ahead of time.</summary>
    public string Program => field ??= settings.GetValueOrDefault("program") ?? Publish(InRepository(""), "program");

    public Contender Today => field ??= new Contender(this, Program);

    /// <summary>Built from the repository's history, unless it is given.</summary>
    public Contender Release => field ??= new Contender(this, settings.GetValueOrDefault("release") ?? PublishRelease());

    public bool WantsBaseline => Setting("baseline", "yes") != "no";

    /// <summary>Whether an instance's name holds one of the texts that the run is restricted to.</summary>
    public bool Wants(string name) => Setting("only", "").Split(',').Any(name.Contains);

    public IEnumerable<int> Seeds(int usualCount) => Enumerable.Range(1, (int)Setting("seeds", usualCount));

    public string Instance(string relative) => Path.GetFullPath(Path.Combine(instances, relative));

    public string Setting(string name, string fallback) => settings.GetValueOrDefault(name, fallback);

    public double Setting(string name, double fallback) =>
        settings.TryGetValue(name, out var text) ? double.Parse(text, CultureInfo.InvariantCulture) : fallback;

    public static void Header(params string[] titles)
    {
        Row(titles);
        Row([.. titles.Select(_ => "---")]);
    }

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static double Seconds(Action work)
    {
        var started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>The plan that the preference picks, once the checker has found no rule broken in any of the front's plans.</summary>
    public static Plan Checked(Front front)
    {
        var scenario = front.Plans[0].Problem.Scenario;
        foreach (var plan in front.Plans.Where(plan => !plan.Problem.IsReplan))
        {
            if (
                PlanChecker
                    .Check(scenario, plan.Operations)
                    .Findings.FirstOrDefault(finding => plan.IsFeasible || finding.Rule != "limit") is
                { } broken
            )
            {
                throw new InvalidOperationException(broken.Message);
            }
        }

        return scenario.Preference.Choose(front);
    }

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    /// <summary>Runs cmfgtwin as a process of its own, from its start to its exit.</summary>
    public (double Seconds, double PeakMegabytes) RunProgram(params string[] arguments) => Run(Program, arguments);

    public (double Seconds, double PeakMegabytes) Run(string program, string[] arguments)
    {
        var (peak, started) = (0L, Stopwatch.GetTimestamp());
        using var process = Start(program, arguments);
        process.BeginOutputReadLine();
        var error = process.StandardError.ReadToEndAsync();
        while (!process.WaitForExit(50))
            peak = Math.Max(peak, PeakOf(process));
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return process.ExitCode == 0
            ? (seconds, peak / 1e6)
            : throw new InvalidOperationException($"cmfgtwin failed: {error.Result}");
    }

    public Process StartProgram(params string[] arguments) => Start(Program, arguments);

    private Process Start(string program, string[] arguments) =>
        Process.Start(
            new ProcessStartInfo("dotnet", [program, .. arguments])
            {
                WorkingDirectory = Scratch,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        ) ?? throw new InvalidOperationException("cmfgtwin did not start.");

    public void Dispose() => Directory.Delete(Scratch, recursive: true);

    public static string InRepository(string relative)
    {
        var folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "CMfgTwin.sln")))
            folder = Path.GetDirectoryName(folder) ?? throw new InvalidOperationException("Run the benchmarks from a checkout.");
        return Path.Combine(folder, relative);
    }

    private string Publish(string checkout, string name)
    {
        var (project, folder) = (Path.Combine(checkout, "src/CMfgTwin.Cli"), Path.Combine(Scratch, name));
        string[] quietly = ["-v", "quiet", "--nologo", "--disable-build-servers"];
        Contender.Call("dotnet", ["publish", project, "-c", "Release", "-o", folder, .. quietly]);
        return Path.Combine(folder, "cmfgtwin.dll");
    }

    private string PublishRelease()
    {
        var (archive, checkout) = (Path.Combine(Scratch, "release.zip"), Path.Combine(Scratch, "release-source"));
        Contender.Call("git", "-C", InRepository(""), "archive", "--output", archive, FirstRelease);
        ZipFile.ExtractToDirectory(archive, checkout);
        return Publish(checkout, "release");
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
