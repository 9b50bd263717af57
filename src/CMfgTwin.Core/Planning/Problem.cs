using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>What a solver gets: the steps that have not started. A first plan is a re-plan from the empty shop.</summary>
public sealed class Problem
{
    // Inside, it is flat arrays. Steps are numbered order by order, each after its predecessors. "First" arrays have one
    // entry more than there are items, so that the options of step s run from FirstOption[s] up to FirstOption[s + 1].
    internal const int None = -1;

    private readonly ShopState state;
    private readonly PendingWork work;
    private readonly bool[]? isFrozen;
    private readonly Figures?[] figures = new Figures?[3];
    private readonly bool[] isChange;
    private readonly int firstSkip;
    private readonly RecipeOption?[]? terms;
    private readonly bool[] joins;

    /// <summary>The state must not change until the solver has returned.</summary>
    internal Problem(ShopState state)
        : this(state, new PendingWork(state), frozen: []) { }

    private Problem(ShopState state, PendingWork work, int[] frozen)
    {
        this.state = state;
        this.work = work;
        Model = state.Model;
        Now = state.Now;
        IsReplan = state.Plan.First is not null;
        Objectives = IsReplan ? Model.ReplanObjectives : Model.FirstPlanObjectives;
        Completed = state.Book.Completed;

        // Searches read these in their innermost loops, where a second hop would count.
        Orders = work.Orders;
        Choices = work.Choices;
        FirstStep = work.FirstStep;
        Steps = work.Steps;
        OrderOf = work.OrderOf;
        FamilyOf = work.FamilyOf;
        Splits = work.Splits;
        Arcs = work.Arcs;
        Handovers = work.Handovers;
        Traits = work.Traits;

        Frozen = frozen;
        if (Frozen.Length > 0)
            isFrozen = new bool[StepCount];
        foreach (var step in Frozen)
            isFrozen?[step] = true;

        var options = new OptionTable(state, work, isFrozen);
        FirstOption = options.FirstOption;
        LaneCount = options.LaneCount;
        PlannedOption = options.PlannedOption;
        LaneOf = options.LaneOf;
        PlaceOf = options.PlaceOf;
        RecipeOptionOf = options.RecipeOptionOf;
        MostHelpers = options.MostHelpers;
        firstSkip = FirstOption[StepCount];
        isChange = options.IsChange;
        terms = options.Terms;
        joins = options.Joins;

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

    /// <summary>Of the open orders.</summary>
    internal Traits Traits { get; }

    /// <inheritdoc cref="Traits.Coupling"/>
    internal bool IsCoupled => (Traits & Traits.Coupling) != 0;

    /// <summary>
    /// Whether a plan's sequence says more than its starts do: helpers go from one set-up to the next in that order.
    /// </summary>
    internal bool KeepsSequence => Traits.HasFlag(Traits.AttendedSetups);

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
    internal int[] RatedSteps => work.RatedSteps;

    internal int ServiceCount => Model.Network.Services.Length;

    /// <summary>The shop's lanes, and then a stand-in for each step that a choice can leave out.</summary>
    internal int LaneCount { get; }

    internal Choices Choices { get; }

    internal int OptionCount => LaneOf.Length;

    internal int[] FirstStep { get; }

    internal int[] OrderOf { get; }

    internal int[] RecipeStepOf => work.RecipeStepOf;

    /// <summary>Per step, as <see cref="SetupTable"/> takes it.</summary>
    internal int[] FamilyOf { get; }

    /// <summary>Per step, whether its work may pause outside the shifts.</summary>
    internal bool[] Splits { get; }

    internal Precedence Arcs { get; }

    /// <summary>By the <see cref="Arc.Way"/> of an arc.</summary>
    internal Handover[] Handovers { get; }

    /// <summary>That any one option has.</summary>
    internal int MostHelpers { get; }

    internal TiedSteps TiedSteps => field ??= new TiedSteps(this);

    internal int[] FirstOption { get; }

    internal int[] LaneOf { get; }

    internal int[] PlaceOf { get; }

    internal int[] RecipeOptionOf { get; }

    internal Ratings[] RatingsOf => field ??= ListRatings();

    /// <summary>Each step's option in the plan in force: none if it is new, or its service is gone.</summary>
    internal int[] PlannedOption { get; }

    /// <summary>The steps that the plan in force holds, in its sequence.</summary>
    internal int[] PlannedSequence => work.PlannedSequence;

    /// <summary>Whether quality, reliability or flexibility is an axis of the front, or has a limit of any kind.</summary>
    internal bool MeasuresRatings =>
        Objectives.Any(objective => objective.MoreIsBetter()) || Array.Exists(Limits, limit => limit.Objective.MoreIsBetter());

    internal Figures Nominal => At(Level.Nominal);

    /// <summary>The problem of planning a scenario from its start.</summary>
    /// <exception cref="InputException">The scenario is not valid.</exception>
    public static Problem From(Scenario scenario) => new(new ShopState(new ShopModel(scenario)));

    /// <summary>The same problem, in which these steps keep their options and go first in the order given.</summary>
    internal Problem WithFrozen(int[] steps) => new(state, work, steps);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Figures At(Level level) => figures[(int)level] ??= new Figures(this, state, level);

    internal bool IsChange(int option) => isChange[option];

    /// <summary>The option of a step that is left out: no time, no cost, no trips, and a lane of its own.</summary>
    internal int SkipOf(int step) => firstSkip + step;

    internal bool IsFrozen(int step) => isFrozen?[step] == true;

    internal bool IsSkip(int option) => option >= firstSkip;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int OptionCountOf(int step) => FirstOption[step + 1] - FirstOption[step];

    internal IEnumerable<int> OptionsOf(int step) => Enumerable.Range(FirstOption[step], OptionCountOf(step));

    /// <summary>Its lane, with the hours in which its helpers are open too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Lane LaneFor(int option) => terms?[option]?.WorkLane ?? Model.Network.Lanes[LaneOf[option]];

    /// <summary>The same for its set-up.</summary>
    internal Lane SetupLaneFor(int option) => terms?[option]?.SetupLane ?? Model.Network.Lanes[LaneOf[option]];

    internal Helper[] HelpersOf(int option) => terms?[option]?.Helpers ?? [];

    /// <summary>Whether the two options take a unit of the same lane, as their own or as a helper.</summary>
    internal bool ShareLane(int option, int other)
    {
        foreach (var helper in HelpersOf(option))
        {
            if (Holds(other, helper.Lane))
                return true;
        }

        return Holds(other, LaneOf[option]);
    }

    internal bool IsOnBatchService(int option) => terms?[option]?.WorkLane.HasBatches == true;

    /// <summary>
    /// Each way to do a step on a batch service is two options: the first opens a batch, and the second joins the last one.
    /// Where the timetable finds that it cannot join, it opens one too. A frozen step has just the one that is planned.
    /// </summary>
    internal bool Joins(int option) => joins.Length > 0 && joins[option];

    /// <summary>The one of such a pair that joins, or that does not. Any other option is itself.</summary>
    internal int Joining(int step, int option, bool wanted)
    {
        if (!IsOnBatchService(option) || IsFrozen(step) || joins[option] == wanted)
            return option;
        return wanted ? option + 1 : option - 1;
    }

    internal Handover HandoverOf(in Arc arc) => Handovers[arc.Way];

    /// <summary>Whether there are units to choose among: more than six for every five steps.</summary>
    internal bool OffersChoice()
    {
        var units = 0L;
        for (var option = 0; option < FirstOption[StepCount]; option++)
            units += LaneFor(option).UnitCount;
        return 5 * units > 6L * StepCount;
    }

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

    private bool Holds(int option, int lane)
    {
        foreach (var helper in HelpersOf(option))
        {
            if (helper.Lane == lane)
                return true;
        }

        return LaneOf[option] == lane;
    }

    private Ratings[] ListRatings()
    {
        var ratings = new Ratings[OptionCount];
        for (var step = 0; step < StepCount; step++)
        {
            var candidates = Steps[step].Step.Options;
            var rated = RatedSteps[OrderOf[step]];
            for (var option = FirstOption[step]; option < FirstOption[step + 1]; option++)
                ratings[option] = Ratings.ShareOf(candidates[RecipeOptionOf[option]].Offer, rated);
        }

        return ratings;
    }
}
