namespace CMfgTwin.Formats;

/// <summary>What is valid in a scenario, and yet likely to be a slip.</summary>
internal static class ScenarioNotes
{
    public static IEnumerable<string> Of(Scenario scenario)
    {
        if (scenario.Calendars.Count > 0 && scenario.Services.All(service => service.Calendar is null))
            yield return $"no service has a calendar, so all work round the clock. Give each its calendar, such as {scenario.Calendars[0].Id}.";

        foreach (var note in StateNotes.Of(scenario))
            yield return note;

        var unmatched = UnmatchedAttributes(scenario).Concat(UnmatchedBans(scenario).Take(1));
        foreach (var note in unmatched.Concat(IdleKeyNotes.Of(scenario)).Concat(ConventionNotes.Of(scenario)))
            yield return note;

        // A stated 00:00 is often a day that a program has written out. A day alone has had its note above.
        var hasDueDay = scenario.DaysAlone.Any(day => day.Convention == Convention.DueAtEndOfDay);
        if (hasDueDay || scenario.Conventions.States(Convention.DueAtEndOfDay))
            yield break;

        var dates = Dates.Of(scenario);
        var atMidnight = scenario
            .Orders.Where(order => (order.Due ?? order.Deadline) is { } due && dates?.DateOf(due)?.TimeOfDay == TimeSpan.Zero)
            .ToList();
        if (atMidnight is [var first, ..])
            yield return $"{first.Id}{(atMidnight.Count > 1 ? $" and {Readout.Count(atMidnight.Count - 1, "more order")} are" : " is")} due at 00:00, so finishing during that day is late. If the day itself will do, add a time such as 17:00.";
    }

    /// <summary>A misspelt value would let the change through without a word.</summary>
    private static IEnumerable<string> UnmatchedBans(Scenario scenario)
    {
        var bans = scenario.Services.SelectMany(
            service => service.Setups.Where(setup => setup.Forbidden),
            (service, setup) => (Service: service, Setup: setup)
        );
        foreach (var ofAttribute in bans.GroupBy(ban => ban.Setup.Key))
        {
            var known = ValuesOf(scenario, ofAttribute.Key);
            foreach (var (service, setup) in ofAttribute)
            {
                var ends = new[] { setup.From, setup.To }.Select(end => AttributeValues.Plain(setup.Key, end)).OfType<string>();
                foreach (var value in ends.Where(value => !known.Contains(value)))
                {
                    var cause = $"no step has the {setup.Attribute ?? "family"} \"{value}\", so its ban never holds.";
                    yield return $"services[{service.Id}].setups: {cause} {Suggestion.For(value, known)}".TrimEnd();
                }
            }
        }
    }

    /// <summary>Those that steps have, and that services are set up for at the start.</summary>
    private static HashSet<string> ValuesOf(Scenario scenario, string attribute)
    {
        var index = new AttributeIndex(scenario);
        var ofSteps = scenario.AllOrders.SelectMany(
            order => Step.WorkIn(scenario.StepsOf(order)),
            (order, step) => index.ValueOf(order, step, attribute)
        );
        var ofServices = scenario.Services.Select(service => AttributeIndex.ValueOf(service, attribute));
        return [.. ofSteps.Concat(ofServices).OfType<string>()];
    }

    private static IEnumerable<string> UnmatchedAttributes(Scenario scenario)
    {
        var setups = scenario.Services.SelectMany(service => service.Setups);
        var named = setups.Select(setup => setup.Attribute).OfType<string>().ToList();
        var stated = scenario
            .AllWork.SelectMany(step => step.Attributes.Keys)
            .Concat(scenario.AllOrders.SelectMany(order => order.Attributes.Keys))
            .Concat(scenario.Products.SelectMany(product => product.Attributes.Keys))
            .ToList();
        foreach (var attribute in named.Except(stated))
            yield return $"no step has the attribute {attribute}, so its set-ups never occur.";
        foreach (var attribute in stated.Concat(scenario.Services.SelectMany(service => service.Attributes.Keys)).Except(named))
            yield return $"no set-up names the attribute {attribute}, so it changes nothing.";
    }
}
