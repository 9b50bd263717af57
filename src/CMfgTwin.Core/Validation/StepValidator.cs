namespace CMfgTwin.Core;

/// <summary>Checks lists of steps: their options, their order, their loops and choices, and the routes that their parts would take.</summary>
internal sealed class StepValidator(Scenario scenario, OfferIndex offers, DemandValidator demands, Faults faults)
{
    private const int MostPasses = 10_000;

    private readonly Dictionary<string, Service> services = scenario
        .Services.DistinctBy(service => service.Id)
        .ToDictionary(service => service.Id);
    private readonly RouteValidator? routes = scenario.Logistics is { } logistics
        ? new RouteValidator(scenario, logistics, faults)
        : null;
    private readonly Dictionary<object, KeyPath> paths = new(ReferenceEqualityComparer.Instance);

    /// <summary>Of a step or a route that has been checked.</summary>
    public KeyPath PathOf(object item) => paths[item];

    public void Check(KeyPath list, IReadOnlyList<Step> steps, bool needsRoutes)
    {
        if (steps.Count == 0)
            return;
        CheckList(list, steps, []);
        if (scenario.WaitBetween is { } wait && Step.WorkIn(steps).Any(step => step.MaxWait is not null))
            HandoverValidator.CheckWaitBetween(wait, new StepLayout(steps), PathOf, faults);
        if (!(needsRoutes && routes is not null) && steps.All(step => step is { HoldsSteps: false, Repeat: 1 }))
            return;

        var layout = new StepLayout(steps);
        if (layout.IsTooLarge)
        {
            faults.Add(
                list,
                $"with all passes and routes laid out, there are more than {StepLayout.MostLinks} steps and links. Repeat less."
            );
        }
        else if (layout.CanBeEmpty)
        {
            faults.Add(
                list,
                $"chance could leave the order, or one of its parallel strands, without any step. Add one that is always done."
            );
        }
        else if (needsRoutes)
        {
            routes?.CheckNeeded(layout, PathOf, PlacesOf);
        }

        foreach (var route in layout.EmptyRoutes.Distinct().Where(_ => !layout.IsTooLarge))
        {
            faults.Add(
                paths[route]["steps"],
                $"a route that the planner can pick needs a step that is always done. Add one, or give the routes chances."
            );
        }
    }

    /// <summary>Those that it states, of the keys that only a step which is done can have.</summary>
    private static IEnumerable<string> KeysOfWorkIn(Step step)
    {
        (string Name, bool IsStated)[] keys =
        [
            ("yield", step.Yield != 1),
            ("pieces", step.Pieces != 1),
            ("wait", step.Wait is not null),
            ("max_wait", step.MaxWait is not null),
            ("overlap", step.Overlap is not null),
            ("release", step.Release != 0),
            ("size", step.Size != 1),
            ("uses", step.Uses.Count > 0),
        ];
        return keys.Where(key => key.IsStated).Select(key => key.Name);
    }

    private void CheckList(KeyPath list, IReadOnlyList<Step> steps, HashSet<string> ids)
    {
        foreach (var (index, step) in steps.Index())
        {
            var path = paths[step] = list.At(index, step.Id);
            faults.Id(path["id"], "step", step.Id, ids);
            faults.Attributes(path["attributes"], step.Attributes);
            faults.Count(path["repeat"], step.Repeat, MostPasses);
            if (step.HoldsSteps)
                CheckInside(path, step, ids);
            else
                CheckOptions(path, step);
        }

        var siblings = steps.Select(step => step.Id).ToHashSet();
        foreach (var (position, step) in steps.Index())
        {
            foreach (var (index, id) in (step.After ?? []).Index().Where(entry => !siblings.Contains(entry.Item)))
            {
                var path = list.At(position, step.Id)["after"].At(index);
                if (ids.Contains(id))
                    faults.Add(path, $"\"{id}\" is not in the same list of steps. Name the step that holds it.");
                else
                    faults.Unknown(path, "step", id, siblings.Where(other => other != step.Id));
            }
        }

        if (new StepGraph(steps).FindCycle() is [var first, ..] cycle)
        {
            var circle = string.Join(" after ", cycle.Append(first).Select(step => steps[step].Id));
            var culprit = cycle.FirstOrDefault(step => steps[step].After is not null, first);
            faults.Add(
                list.At(culprit, steps[culprit].Id)["after"],
                $"the steps wait for each other in a cycle: {circle}. Break it; a step without \"after\" follows the one above it."
            );
        }
    }

    private void CheckInside(KeyPath path, Step step, HashSet<string> ids)
    {
        var key = step.OneOf.Count > 0 ? "one_of" : "steps";
        if (step.Steps.Count > 0 && step.OneOf.Count > 0)
            faults.Add(path["steps"], $"the step has both \"steps\" and \"one_of\". Keep one of the two.");
        if (step is not { Needs: null, Options.Count: 0, Family: null, Attributes.Count: 0, Split: true, Rework: null })
        {
            faults.Add(
                path[key],
                $"a step with \"{key}\" is not done itself. Put needs, options, family, attributes, split and rework inside it."
            );
        }

        foreach (var stray in KeysOfWorkIn(step))
            faults.Add(path[stray], $"a step with \"{key}\" is not done itself. Put the {stray} on a step inside it.");
        CheckList(path["steps"], step.Steps, ids);

        foreach (var (index, route) in step.OneOf.Index())
        {
            var routePath = paths[route] = path["one_of"].At(index, route.Id);
            faults.Share(routePath["chance"], route.Chance);
            if (route.Chance is null && step.OneOf.Any(other => other.Chance is not null))
                faults.Add(routePath["chance"], $"other routes have a chance. Give each one, or none for the planner to pick.");
            CheckList(routePath["steps"], route.Steps, ids);
        }

        if (
            step.OneOf.Count > 0
            && step.OneOf.All(route => route.Chance is >= 0 and <= 1)
            && step.OneOf.Sum(route => route.Chance ?? 0) is var sum
            && Math.Abs(sum - 1) > 1e-6
        )
        {
            faults.Add(
                path["one_of"],
                $"the chances add up to {Rounding.Tidy(sum)}. Make them add up to 1; a route with steps: [] does nothing."
            );
        }
    }

    private void CheckOptions(KeyPath path, Step step)
    {
        if (step.Needs is null && step.Options.Count == 0)
        {
            faults.Add(path["options"], $"nobody can do this step. Give it \"needs\" or \"options\".");
        }
        else if (step.Needs is not null && step.Options.Count > 0)
        {
            faults.Add(path["options"], $"the step has both \"needs\" and \"options\". Keep one of the two.");
        }
        else if (step.Needs is { } kind && offers.OptionsOf(step).Count == 0)
        {
            RejectKind(path["needs"], kind);
        }

        if (
            (step.Rework ?? scenario.Rework)
            && offers.OptionsOf(step).FirstOrDefault(option => option.Offer.Quality is >= 0 and < 0.01) is { } hopeless
        )
        {
            faults.Add(
                path["rework"],
                $"with a quality of {hopeless.Offer.Quality} on {hopeless.Service} it would be done again and again. Raise that to 0.01 or more, or set rework: false."
            );
        }

        if (step.Yield == 0)
            faults.Add(path["yield"], $"no piece would come out good. Give a share above 0 and up to 1.");
        else
            faults.Share(path["yield"], step.Yield);
        faults.Positive(path["pieces"], step.Pieces);
        faults.Positive(path["size"], step.Size);
        HandoverValidator.Check(path, step, scenario, faults);

        foreach (var (index, option) in step.Options.Index())
        {
            var optionPath = path["options"].At(index);
            if (!services.ContainsKey(option.Service))
                faults.Unknown(optionPath["service"], "service", option.Service, services.Keys);
            faults.Offer(optionPath, option.Offer);
            demands.Check(optionPath, option.Service, option.Offer.With);
        }
    }

    private void RejectKind(KeyPath path, string kind)
    {
        if (scenario.Services.FirstOrDefault(service => service.Offers.ContainsKey(kind)) is { } skilled)
        {
            const string Fix = "Give that offer a time, or ask for the skill under an option's \"with\".";
            faults.Add(path, $"{skilled.Id} offers \"{kind}\" without terms, and so can only help with it. {Fix}");
        }
        else
        {
            var fix = offers.Kinds.Count > 0 ? Suggestion.For(kind, offers.Kinds) : "Add it to a service's offers.";
            faults.Add(path, $"no service offers \"{kind}\". {fix}");
        }
    }

    private string[] PlacesOf(Step step) =>
        [
            .. offers
                .OptionsOf(step)
                .Where(option => services.ContainsKey(option.Service))
                .Select(option => services[option.Service].Place)
                .Distinct(),
        ];
}
