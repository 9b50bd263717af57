namespace CMfgTwin.Formats;

/// <summary>One part of a set-up that takes time or costs money.</summary>
/// <param name="Attribute">Null for the family.</param>
/// <param name="From">Null where the unit was set up for nothing that is known.</param>
/// <param name="To">What the next step needs.</param>
internal sealed record SetupChange(string? Attribute, string? From, string To)
{
    /// <summary>As in "steel → brass", or "width 100 → 120".</summary>
    public string Text => string.Join(' ', new[] { Attribute, From, "→", To }.OfType<string>());
}

/// <summary>From what to what each set-up leads. It follows what each unit is set up for through the plan.</summary>
internal sealed class SetupChanges
{
    private readonly PlanOutlook outlook;
    private readonly Network network;

    /// <summary>For each step of the plan, what its unit is set up for before it, by the engine's number.</summary>
    private readonly Dictionary<StepAddress, int> familyBefore = [];

    public SetupChanges(PlanOutlook outlook)
    {
        (this.outlook, network) = (outlook, outlook.Plan.Problem.Model.Network);
        if (!network.HasSetups)
            return;

        // The engine marks with a minus sign that a unit's set-up has yet to be followed by its step.
        var families = Array.ConvertAll(outlook.Plan.Problem.Nominal.Families, Math.Abs);
        foreach (var operation in outlook.Plan.Operations)
        {
            var (step, unit) = (StepAddress.Of(operation), UnitOf(operation));
            familyBefore[step] = families[unit];
            families[unit] = SetupTable.FamilyAfter(families[unit], outlook.StepAt(step).Step.Family);
        }
    }

    private AttributeIndex Attributes => field ??= new AttributeIndex(outlook.Scenario);

    /// <summary>For each service, one for the family and for each attribute that its set-ups name.</summary>
    private ILookup<string, AttributeRule> Rules =>
        field ??= outlook
            .Scenario.Services.SelectMany(service => service.Setups.GroupBy(setup => setup.Key), (service, own) => (service, own))
            .ToLookup(entry => entry.service.Id, entry => new AttributeRule(entry.own));

    /// <summary>For each of the engine's numbers, a step that has it.</summary>
    private Dictionary<int, StepState> Examples =>
        field ??= outlook
            .Plan.Problem.State.Orders.SelectMany(order => order.Steps)
            .Where(step => step.Step.Family != 0)
            .DistinctBy(step => step.Step.Family)
            .ToDictionary(step => step.Step.Family);

    public IReadOnlyList<SetupChange> OfPlanned(Operation setup) => Of(setup, familyBefore[StepAddress.Of(setup)]);

    public IReadOnlyList<SetupChange> OfUnderWay(Operation setup) =>
        Of(setup, Math.Abs(outlook.Plan.Problem.State.Units[UnitOf(setup)].Family));

    private int UnitOf(Operation work) => network.LaneOf(network.ServiceNumbers[work.Service]).FirstUnit + (work.Unit ?? 1) - 1;

    private List<SetupChange> Of(Operation setup, int before)
    {
        var step = outlook.StepAt(StepAddress.Of(setup));
        List<SetupChange> charged = [];
        List<SetupChange> changed = [];
        foreach (var rule in Rules[setup.Service])
        {
            if (ValueOf(step, rule.Attribute) is not { } wanted)
                continue;
            var name = rule.Attribute == AttributeValues.Family ? null : rule.Attribute;
            var change = new SetupChange(name, ValueOn(setup.Service, before, rule.Attribute), wanted);

            // A change may be free; and a set-up may be needed even between equal values, as for cleaning.
            var terms = rule.Between(new AttributeValue(change.From), new AttributeValue(wanted))?.Terms;
            if (terms?.Time.Maximum > 0 || terms?.Cost.Maximum > 0)
                charged.Add(change);
            if (change.From != change.To)
                changed.Add(change);
        }

        // The state may tell of a set-up that no rule asks for, as from an unknown family.
        return charged.Count > 0 ? charged : changed;
    }

    private string? ValueOn(string service, int family, string attribute)
    {
        var number = network.ServiceNumbers[service];
        if (family == network.FamilyAtStart[number])
            return AttributeIndex.ValueOf(network.Services[number], attribute);
        return Examples.TryGetValue(family, out var example) ? ValueOf(example, attribute) : null;
    }

    private string? ValueOf(StepState step, string attribute)
    {
        if (attribute == AttributeValues.Family)
            return step.Step.FamilyName;
        var order = step.Order.Order.Terms;
        var stated = Step.WorkIn(outlook.Scenario.StepsOf(order)).First(each => each.Id == step.Step.Id);
        return Attributes.ValueOf(order, stated, attribute);
    }
}
