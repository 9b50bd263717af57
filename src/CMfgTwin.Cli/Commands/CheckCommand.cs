using System.CommandLine;
using System.Text.Json;

namespace CMfgTwin.Cli;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var options = new JobOptions();
        var readings = new List<TableReading>();
        options.Scenario.Input.Reading = readings.Add;
        options.Plan.Description = "Check every plan in this file, results folder or spreadsheet, or a trace.";
        return options.CreateCommand(
            "check",
            "Validate a scenario and show what was understood of its tables. With --plan, check a plan from anywhere against it. "
                + "Example: cmfgtwin check shop.yaml --plan plans.json",
            terminal,
            [options.Plan, options.Output.Json],
            (job, _) => Task.FromResult(Run(job, terminal, readings))
        );
    }

    private static ExitCode Run(Job job, Terminal terminal, List<TableReading> readings)
    {
        var file = job.PlanPath is null ? null : job.ReadPlanFile(job.PlanPath, job.Scenario);
        Verdict[] verdicts =
            file is null ? []
            : file.Trace is { } trace ? [PlanChecker.Check(job.Scenario, trace)]
            : [.. file.Plans.Select(operations => PlanChecker.Check(job.Scenario, operations))];
        var findings = file is null
            ? []
            : verdicts.SelectMany((verdict, plan) => verdict.Findings.Select(finding => file.Locate(plan, finding))).ToList();
        if (job.WantsJson)
        {
            findings.ForEach(finding => terminal.Note(finding.ToString()));
            terminal.PrintJson(json =>
            {
                WriteVerdicts(json, job.Scenario, verdicts);
                if (readings.Count > 0)
                    json.WriteTables(ReadingView.Tables(readings, job.Scenario));
            });
        }
        else
        {
            var page = terminal.OpenPage(job.Scenario);
            if (readings.Count > 0 && file is null)
                ReadingView.Show(page, readings, job.Scenario);
            page.Say("The scenario is valid.");
            if (FeatureCounts.SentenceOn(job.Scenario) is { } features)
                page.Say(features);
            findings.ForEach(finding => page.Say(finding.ToString()));
            if (file is not null)
                page.Say(Conclusion(page, file, verdicts));
        }

        return findings.Count == 0 ? ExitCode.Done : ExitCode.NoValidPlan;
    }

    private static string Conclusion(Page page, PlanFile file, Verdict[] verdicts)
    {
        var invalid = verdicts.Count(verdict => !verdict.IsValid);
        if (verdicts.Length > 1)
        {
            return invalid == 0
                ? $"All {verdicts.Length} plans are valid."
                : $"{invalid} of the {verdicts.Length} plans {(invalid == 1 ? "is" : "are")} not valid.";
        }

        var objectives = string.Join(
            ", ",
            verdicts[0].Objectives.Select(value => $"{value.Key.Name()} {page.Readout.Amount(value.Key.Name(), value.Value)}")
        );
        return $"The {(file.Trace is null ? "plan" : "trace")} is {(invalid == 0 ? "" : "not ")}valid{(invalid == 0 && objectives.Length > 0 ? ": " + objectives : "")}.";
    }

    private static void WriteVerdicts(Utf8JsonWriter json, Scenario scenario, Verdict[] verdicts)
    {
        json.WriteHead(scenario);
        json.WriteBoolean("valid", verdicts.All(verdict => verdict.IsValid));
        json.WriteObjects("plans", verdicts, verdict =>
        {
            json.WriteBoolean("valid", verdict.IsValid);
            json.WriteMap("objectives", verdict.Objectives.ByName(), (name, value) =>
                json.WriteObject(name, () => json.WriteNumber("nominal", value))
            );
            json.WriteObjects("findings", verdict.Findings, finding =>
            {
                json.WriteString("rule", finding.Rule);
                json.WriteString("message", finding.Message);
                json.WriteNumberOrNull("operation", finding.OperationIndex);
            });
        });
    }
}
