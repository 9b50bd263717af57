using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace CMfgTwin.Benchmarks;

/// <summary>A published cmfgtwin, run as users run it: today's, or the first release as a baseline. Its plans go through the checker.</summary>
internal sealed class Contender(Bench bench, string program)
{
    public string Program => program;

    /// <summary>Where its last command left its results.</summary>
    public string Results => Path.Combine(bench.Scratch, "results");

    /// <summary>
    /// The first objective of the plan that it chooses on two threads, within some seconds or its default budget.
    /// </summary>
    public double Plan(string scenarioFile, double? seconds, int seed, string? solver = null)
    {
        string[] limit = seconds is { } given ? ["--time-limit", Text(given)] : [];
        string[] method = solver is null ? [] : ["--solver", solver];
        Run(["plan", scenarioFile, .. limit, .. method, "--seed", Text(seed), "--threads", "2"]);
        var (scenario, plans) = (ScenarioFile.Read(scenarioFile), PlanFile.Read(Path.Combine(Results, "plans.json")));
        var verdict = PlanChecker.Check(scenario, plans.Plans[plans.ChosenIndex]);
        return verdict.IsValid
            ? verdict.Objectives[scenario.Objectives[0]]
            : throw new InvalidOperationException(verdict.Findings[0].Message);
    }

    public (double Seconds, double PeakMegabytes) Run(params string[] arguments) =>
        bench.Run(program, [.. arguments, "--out", Results, "--force"]);

    /// <summary>In its last study.</summary>
    public double Mean(string policy, string kpi) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(Results, "summary.json")))?["results"]
            ?.AsArray()
            .Single(result => (string?)result?["policy"] == policy)?["kpis"]?[kpi]?["mean"]?.GetValue<double>()
        ?? double.NaN;

    public static string Text(double number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>Runs another program to its end.</summary>
    public static void Call(string program, params string[] arguments)
    {
        using var process = Process.Start(program, arguments);
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed.");
    }
}
