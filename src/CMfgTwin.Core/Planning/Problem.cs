using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace CMfgTwin.Core;

/// <summary>What a solver gets: the steps that have not started. A first plan is a re-plan from the empty shop.</summary>
public sealed class Problem
{
    // Inside, it is flat arrays. Steps are numbered order by order, each after its predecessors. "First" arrays have one
    // entry more than there are items, so that the options of step s run from FirstOption[s] up to FirstOption[s + 1].
    internal const int None = -1;

    private readonly ShopState state;
    private readonly bool[]? isFrozen;
    private readonly Figures?[] figures = new Figures?[3];
    private readonly bool[] isChange;

    /// <summary>The state must not change until the solver has returned. Frozen steps keep their options, and go first in the order given.</summary>
    internal Problem(ShopState state, IReadOnlyCollection<StepState>? frozen = null)
    {
        this.state = state;
        Model = state.Model;
        Now = state.Now;
        IsReplan = state.Plan.First is not null;
        Objectives = IsReplan ? Model.ReplanObjectives : Model.FirstPlanObjectives;
        Completed = state.Book.Completed;
        Orders = [.. state.Book.Open()];

        var steps = new List<StepState>();
        FirstStep = new int[Orders.Length + 1];
        for (var order = 0; order < Orders.Length; order++)
        {
            Choices.Add(order, Orders[order], state, steps);
            FirstStep[order + 1] = steps.Count;
        }

        Steps = [.. steps];
        var numbers = new Dictionary<StepState, int>(StepCount);
        for (var step = 0; step < StepCount; step++)
            numbers[Steps[step]] = step;
        PlannedSequence =
        [
            .. state
                .Plan.Sequence.ToArray()
                .Where(step => step is { Status: StepStatus.Pending, Option: not StepState.Unplanned })
                .Select(step => numbers[step]),
        ];
        Frozen = frozen is null ? [] : [.. frozen.Select(step => numbers[step])];
        if (Frozen.Length > 0)
            isFrozen = new bool[StepCount];
        foreach (var step in Frozen)
            isFrozen?[step] = true;

        OrderOf = new int[StepCount];
        RecipeStepOf = new int[StepCount];
        FamilyOf = Array.ConvertAll(Steps, step => step.Step.Family);
        Splits = Array.ConvertAll(Steps, step => step.Step.Splits);
        RatedSteps = new int[Orders.Length];
        FirstOption = new int[StepCount + 1];
        PlannedOption = new int[StepCount];
        Arcs = new Precedence(StepCount, CollectionsMarshal.AsSpan(ListArcs()));

        var skipCount = Choices.Count > 0 ? StepCount : 0;
        var lanes = Model.Network.Lanes.Length;
        var optionCount = skipCount;
        for (var step = 0; step < StepCount; step++)
        {
            for (var index = 0; index < Steps[step].Step.Options.Length; index++)
                optionCount += MayTake(step, index) ? 1 : 0;
        }

        LaneCount = lanes + skipCount;
        LaneOf = new int[optionCount];
        PlaceOf = new int[optionCount];
        RecipeOptionOf = new int[optionCount];
        RatingsOf = new Ratings[optionCount];
        isChange = new bool[optionCount];
        for (var step = 0; step < StepCount; step++)
            ListOptions(step);
        for (var step = 0; step < skipCount; step++)
            LaneOf[SkipOf(step)] = lanes + step;

        Limits = Limit.AllOf(Model.Scenario, Orders);
        Pinned =
            Model.Scenario.Pins.Count == 0
                ? []
                : [.. Enumerable.Range(0, StepCount).Where(step => Steps[step].Step.Pin is not null)];
    }

    /// <summary>The scenario as it was stated, without its disruptions: nobody knows of those before they happen.</summary>
    public Scenario KnownScenario => Model.KnownScenario;

    /// <summary>The axes of the front.</summary>
    public ImmutableArray<Objective> Objectives { get; }

    /// <summary>The steps to be planned, each after its predecessors. A <see cref="PlanDecoder"/> knows them by their positions here.</summary>
    public IReadOnlyList<OpenStep> OpenSteps => field ??= OpenStep.AllOf(this);

    /// <summary>In a re-plan, the plan so far with any new steps fitted in, for a search to start from. Otherwise null.</summary>
    public Plan? PlanInForce => IsReplan ? field ??= new Plan(this, PlanRepair.Complete(this)) : null;

    internal Scenario Scenario => Model.Scenario;

    internal int StepCount => Steps.Length;

    internal ShopModel Model { get; }

    internal bool IsReplan { get; }

    /// <summary>What the preference gives each objective.</summary>
    internal double[] Weights => field ??= Scenario.Preference.StatedWeights(this);

    internal Limit[] Limits { get; }

    /// <summary>The orders that are complete count in every objective too.</summary>
    internal Totals Completed { get; }

    internal OrderState[] Orders { get; }

    internal StepState[] Steps { get; }

    /// <summary>In ticks.</summary>
    internal double Now { get; }

    internal ShopState State => state;

    /// <summary>Where given, solvers optimise risk in place of the nominal values, and go on from these plans.</summary>
    internal (Func<IRiskScorer> CreateScorer, IReadOnlyList<Solution> Starts)? Risk { get; init; }

    /// <summary>The steps with a pinned start.</summary>
    internal int[] Pinned { get; }

    /// <summary>The steps within the frozen horizon, in their sequence.</summary>
    internal int[] Frozen { get; }

    /// <summary>Per order, the steps that its ratings are shared among, if none is left out.</summary>
    internal int[] RatedSteps { get; }

    internal int ServiceCount => Model.Network.Services.Length;

    /// <summary>The shop's lanes, and then a stand-in for each step that a choice can leave out.</summary>
    internal int LaneCount { get; }

    internal Choices Choices { get; } = new();

    internal int OptionCount => LaneOf.Length;

    internal int[] FirstStep { get; }

    internal int[] OrderOf { get; }

    internal int[] RecipeStepOf { get; }

    /// <summary>Per step, as <see cref="SetupTable"/> takes it.</summary>
    internal int[] FamilyOf { get; }

    /// <summary>Per step, whether its work may pause outside the shifts.</summary>
    internal bool[] Splits { get; }

    internal Precedence Arcs { get; }

    internal int[] FirstOption { get; }

    internal int[] LaneOf { get; }

    internal int[] PlaceOf { get; }

    internal int[] RecipeOptionOf { get; }

    internal Ratings[] RatingsOf { get; }

    /// <summary>Each step's option in the plan in force: none if it is new, or its service is gone.</summary>
    internal int[] PlannedOption { get; }

    /// <summary>The steps that the plan in force holds, in its sequence.</summary>
    internal int[] PlannedSequence { get; }

    internal Figures Nominal => At(Level.Nominal);

    /// <summary>The problem of planning a scenario from its start.</summary>
    /// <exception cref="InputException">The scenario is not valid.</exception>
    public static Problem From(Scenario scenario) => new(new ShopState(new ShopModel(scenario)));

    internal Figures At(Level level) => figures[(int)level] ??= new Figures(this, state, level);

    internal bool IsChange(int option) => isChange[option];

    /// <summary>The option of a step that is left out: no time, no cost, no trips, and a lane of its own.</summary>
    internal int SkipOf(int step) => FirstOption[StepCount] + step;

    internal bool IsSkip(int option) => option >= FirstOption[StepCount];

    internal int OptionCountOf(int step) => FirstOption[step + 1] - FirstOption[step];

    internal IEnumerable<int> OptionsOf(int step) => Enumerable.Range(FirstOption[step], OptionCountOf(step));

    internal Lane LaneFor(int option) => Model.Network.Lanes[LaneOf[option]];

    /// <summary>Whether an objective is an axis of the front or has a limit.</summary>
    internal bool Measures(Objective objective) => Objectives.Contains(objective) || Scenario.Limits.ContainsKey(objective);

    internal RecipeOption TermsOf(int step, int option) => Steps[step].Step.Options[RecipeOptionOf[option]];

    /// <summary>No frozen step waits for one that is not, so the sequence stays valid.</summary>
    internal void PutFrozenFirst(Span<int> sequence)
    {
        if (isFrozen is null)
            return;
        for (int position = sequence.Length - 1, free = position; position >= 0; position--)
        {
            if (!isFrozen[sequence[position]])
                sequence[free--] = sequence[position];
        }

        Frozen.CopyTo(sequence);
    }

    private bool MayTake(int step, int index) =>
        isFrozen?[step] == true ? index == Steps[step].Option : state.IsOnOffer(Steps[step].Step.Options[index]);

    private void ListOptions(int step)
    {
        var (pending, option) = (Steps[step], FirstOption[step]);
        var planned = pending.Option == StepState.Unplanned ? null : pending.Planned;
        PlannedOption[step] = None;
        for (var index = 0; index < pending.Step.Options.Length; index++)
        {
            if (!MayTake(step, index))
                continue;
            var candidate = pending.Step.Options[index];

            // Where the planned unit is gone, another of the same service stands in.
            if (index == pending.Option || (PlannedOption[step] == None && candidate.Position == planned?.Position))
                PlannedOption[step] = option;
            LaneOf[option] = candidate.Lane;
            PlaceOf[option] = candidate.Place;
            RecipeOptionOf[option] = index;
            RatingsOf[option] = Ratings.ShareOf(candidate.Offer, RatedSteps[OrderOf[step]]);
            isChange[option++] = planned is not null && planned.Service != candidate.Service;
        }

        FirstOption[step + 1] = option;
    }

    private List<Arc> ListArcs()
    {
        var arcs = new List<Arc>(StepCount);
        for (var order = 0; order < Orders.Length; order++)
        {
            var (all, parts) = (Orders[order].Steps, Orders[order].Parts);
            var numberOf = new int[all.Length];
            for (var (index, step) = (0, FirstStep[order]); index < all.Length; index++)
            {
                numberOf[index] = step < FirstStep[order + 1] && Steps[step] == all[index] ? step++ : None;
                RatedSteps[order] += numberOf[index] != None || all[index].Status != StepStatus.Dormant ? 1 : 0;
                if (numberOf[index] == None)
                    continue;
                (OrderOf[numberOf[index]], RecipeStepOf[numberOf[index]]) = (order, index);
                foreach (var link in all[index].Step.Inbound)
                {
                    if (parts[link] is { MayBeNeeded: true, Link.From: not Link.Outside and var from } && numberOf[from] != None)
                        arcs.Add(new Arc(numberOf[from], numberOf[index], Model.Network.HasTransport));
                }
            }
        }

        return arcs;
    }
}
