using System.CommandLine;

namespace CMfgTwin.Cli;

internal static class RankCommand
{
    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string>("RESULTS_DIR")
        {
            Description = "A results folder or its plans.json; or a scenario, with --plan.",
        };
        var output = new OutputOptions();
        var changes = new ScenarioOptions();
        var plan = Flag.Text("--plan", "FILE", "The plan file to rank.");
        output.Out.Description = "Write the front in its new order to this results folder.";
        return Commands.Create(
            "rank",
            "Order a saved front by another preference, without solving again. Example: cmfgtwin rank results/first --weights makespan=0.8,cost=0.2",
            source,
            [.. changes.All, plan, .. output.All],
            (parsed, _) =>
            {
                var (scenarioPath, planPath) = Locate(parsed.GetRequiredValue(source), parsed.GetValue(plan));
                var scenario = changes.Read(scenarioPath, parsed, terminal);
                var file = PlanFile.Read(planPath);
                var problem = Problem.From(scenario);
                var saved = file.Plans.Select((_, position) => file.ToPlan(problem, position)).ToList();
                var planning = Planning.Ranked(new Front(saved));
                if (parsed.GetValue(output.Out) is not null)
                {
                    using var folder = output.OpenFolder(parsed, scenario.Name, terminal);
                    folder.Begin(new RunInfo("rank", terminal.Clock.GetUtcNow(), "", Budget.Default), planning);
                }

                if (parsed.GetValue(output.Json))
                    terminal.PrintJson(json => json.WritePlanning(planning));
                else
                    PlanView.ShowRanking(terminal.OpenPage(scenario), planning, saved);
                return Task.FromResult(planning.Chosen.IsFeasible ? ExitCode.Done : ExitCode.NoValidPlan);
            }
        );
    }

    private static (string Scenario, string Plans) Locate(string source, string? plan)
    {
        if (plan is not null)
            return (source, plan);
        var scenario = Path.Combine(
            Directory.Exists(source) ? source : Path.GetDirectoryName(source) ?? "",
            ResultFiles.Scenario
        );
        return File.Exists(scenario)
            ? (scenario, Directory.Exists(source) ? Path.Combine(source, ResultFiles.Plans) : source)
            : throw new InputException(
                source,
                "there are no results here. Name a results folder, or a scenario with --plan FILE."
            );
    }
}
