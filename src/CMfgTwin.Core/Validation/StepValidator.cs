namespace CMfgTwin.Core;

/// <summary>Checks lists of steps: their options, their order, and the routes that their parts would take.</summary>
internal sealed class StepValidator(Scenario scenario, OfferIndex offers, Faults faults)
{
    private readonly Dictionary<string, Service> services = scenario.Services.DistinctBy(service => service.Id).ToDictionary(service => service.Id);
    private readonly RouteValidator? routes = scenario.Logistics is { } logistics ? new RouteValidator(scenario, logistics, faults) : null;

    public void Check(KeyPath list, IReadOnlyList<Step> steps, bool needsRoutes)
    {
        var ids = new HashSet<string>();
        var paths = steps.Select((step, index) => list.At(index, step.Id)).ToArray();
        foreach (var (path, step) in paths.Zip(steps))
        {
            faults.Id(path["id"], "step", step.Id, ids);
            CheckOptions(path, step);
        }

        foreach (var (path, step) in paths.Zip(steps))
            foreach (var (index, id) in (step.After ?? []).Index())
                if (!ids.Contains(id)) faults.Unknown(path["after"].At(index), "step", id, ids.Where(other => other != step.Id));

        var graph = new StepGraph(steps);
        if (graph.FindCycle() is [var first, ..] cycle)
        {
            var circle = string.Join(" after ", cycle.Append(first).Select(step => steps[step].Id));
            var culprit = cycle.FirstOrDefault(step => steps[step].After is not null, first);
            faults.Add(paths[culprit]["after"], $"the steps wait for each other in a cycle: {circle}. Break it; a step without \"after\" follows the one above it.");
        }

        if (needsRoutes) routes?.CheckNeeded(paths, graph, [.. steps.Select(PlacesOf)]);
    }

    private void CheckOptions(KeyPath path, Step step)
    {
        if (step.Needs is null && step.Options.Count == 0) faults.Add(path["options"], $"nobody can do this step. Give it \"needs\" or \"options\".");
        else if (step.Needs is not null && step.Options.Count > 0) faults.Add(path["options"], $"the step has both \"needs\" and \"options\". Keep one of the two.");
        else if (step.Needs is { } kind && offers.OptionsOf(step).Count == 0)
            faults.Add(path["needs"], $"no service offers \"{kind}\". {(offers.Kinds.Count > 0 ? Suggestion.For(kind, offers.Kinds) : "Add it to a service's offers.")}");

        foreach (var (index, option) in step.Options.Index())
        {
            var optionPath = path["options"].At(index);
            if (!services.ContainsKey(option.Service)) faults.Unknown(optionPath["service"], "service", option.Service, services.Keys);
            faults.Offer(optionPath, option.Offer);
        }
    }

    private string[] PlacesOf(Step step) =>
        [.. offers.OptionsOf(step).Where(option => services.ContainsKey(option.Service)).Select(option => services[option.Service].Place).Distinct()];
}
