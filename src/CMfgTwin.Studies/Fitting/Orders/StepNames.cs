namespace CMfgTwin.Studies;

/// <summary>Finds the log's step for a name that the user wrote, whatever its case and spacing.</summary>
internal sealed class StepNames
{
    private const string Dash = " - ";

    private readonly ProductionLog log;
    private readonly Dictionary<string, int> steps = [];
    private readonly Dictionary<string, int> services = [];
    private readonly Dictionary<string, (int Step, int Service)> found = [];

    public StepNames(ProductionLog log)
    {
        this.log = log;
        Logged = log.Steps.Count;
        for (var step = 0; step < log.Steps.Count; step++)
            steps.TryAdd(Folded(log.Steps[step]), step);
        for (var service = 0; service < log.Services.Count; service++)
        {
            foreach (var part in log.Services[service].Split("- ").Prepend(log.Services[service]))
                services.TryAdd(Folded(part), service);
        }
    }

    /// <summary>The steps with a number below this have a row. The others come from a route alone.</summary>
    public int Logged { get; }

    /// <summary>Null if the log has no such step.</summary>
    public int? Find(string name) => Known(name) is { Step: var step } && step < Logged ? step : null;

    /// <summary>A name that the log lacks becomes a step of its own. The service is -1 unless the name ends in one.</summary>
    public (int Step, int Service) Of(string name)
    {
        if (found.TryGetValue(name, out var known))
            return known;
        if (Known(name) is null)
            steps[Folded(name)] = log.Steps.NumberOf(name);
        return found[name] = Known(name) ?? (steps[Folded(name)], -1);
    }

    /// <summary>The step as a route has it. One that lacks "Turning - Machine 8" may have it as "Turning".</summary>
    public int OnRoute(int step, GivenRoute? route)
    {
        if (route is null || route.Steps.Contains(step))
            return step;
        var dash = log.Steps[step].LastIndexOf(Dash, StringComparison.Ordinal);
        return dash > 0 && steps.TryGetValue(Folded(log.Steps[step][..dash]), out var plain) && route.Steps.Contains(plain)
            ? plain
            : step;
    }

    /// <summary>The step 0010 is the step 10.</summary>
    private static string Folded(string name)
    {
        var plain = string.Concat(name.Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant();
        return plain.All(char.IsAsciiDigit) ? plain.TrimStart('0') : plain;
    }

    /// <summary>"Turning - Machine 4" is the step "Turning" on that machine, as it is in the log's own rows.</summary>
    private (int Step, int Service)? Known(string name)
    {
        if (steps.TryGetValue(Folded(name), out var step))
            return (step, -1);
        var dash = name.LastIndexOf(Dash, StringComparison.Ordinal);
        if (dash <= 0 || !steps.TryGetValue(Folded(name[..dash]), out step))
            return null;

        // A machine that has no row yet is known by its number.
        var suffix = Folded(name[(dash + Dash.Length)..]);
        var service = services.GetValueOrDefault(suffix, -1);
        return service >= 0 || suffix.Any(char.IsAsciiDigit) ? (step, service) : null;
    }
}
