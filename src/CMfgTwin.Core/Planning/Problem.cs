namespace CMfgTwin.Core;

/// <summary>
/// What a solver gets: the steps that have not started, as flat arrays. A first plan is a re-plan from the empty shop.
/// </summary>
/// <remarks>
/// Steps are numbered order by order, each after its predecessors. "First" arrays have one entry more than there are
/// items, so that the options of step s run from FirstOption[s] up to FirstOption[s + 1].
/// </remarks>
public sealed class Problem
{
    internal const int None = -1;

    private readonly ShopState state;
    private readonly Figures?[] figures = new Figures?[3];
    private readonly bool[] isChange;

    /// <summary>The state must not change until the solver has returned.</summary>
    internal Problem(ShopState state)
    {
        this.state = state;
        Model = state.Model;
        IsReplan = state.HasPlan;
        Objectives = IsReplan ? Model.ReplanObjectives : Model.FirstPlanObjectives;
        Completed = state.Completed;
        Orders = [.. state.OpenOrders()];

        var steps = new List<StepState>();
        FirstStep = new int[Orders.Length + 1];
        for (var order = 0; order < Orders.Length; order++)
        {
            foreach (var step in Orders[order].Steps)
                if (step.Status == StepStatus.Pending) steps.Add(step);
            FirstStep[order + 1] = steps.Count;
        }

        Steps = [.. steps];
        (OrderOf, RecipeStepOf) = (new int[StepCount], new int[StepCount]);
        (FirstOption, PlannedOption) = (new int[StepCount + 1], new int[StepCount]);
        Choices = new Choices(this);
        var skipCount = Choices.Count > 0 ? StepCount : 0;
        var optionCount = skipCount + steps.Sum(step => step.Step.Options.Count(option => !state.Services[option.Service].IsGone));
        LaneCount = ServiceCount + skipCount;
        (ServiceOf, PlaceOf, RecipeOptionOf) = (new int[optionCount], new int[optionCount], new int[optionCount]);
        (RatingsOf, isChange) = (new Ratings[optionCount], new bool[optionCount]);
        for (var step = 0; step < StepCount; step++) ListOptions(step);
        for (var step = 0; step < skipCount; step++) ServiceOf[SkipOf(step)] = ServiceCount + step;

        Arcs = new Precedence(StepCount, ListArcs());
        var numbers = new Dictionary<StepState, int>(StepCount);
        for (var step = 0; step < StepCount; step++) numbers[Steps[step]] = step;
        PlannedSequence = [.. state.Sequence.Where(step => step.Status == StepStatus.Pending).Select(step => numbers[step])];
        Limits = Limit.AllOf(Model.Scenario, Orders);
    }

    public Scenario Scenario => Model.Scenario;

    /// <summary>The number of steps to be planned.</summary>
    public int StepCount => Steps.Length;

    internal ShopModel Model { get; }

    internal bool IsReplan { get; }

    /// <summary>The axes of the front.</summary>
    internal Objective[] Objectives { get; }

    /// <summary>What the preference gives each objective.</summary>
    internal double[] Weights => field ??= Scenario.Preference.StatedWeights(this);

    internal Limit[] Limits { get; }

    /// <summary>The orders that are complete count in every objective too.</summary>
    internal Totals Completed { get; }

    internal OrderState[] Orders { get; }

    internal StepState[] Steps { get; }

    internal int ServiceCount => state.Services.Length;

    /// <summary>The services, and then a stand-in for each step that a choice can leave out.</summary>
    internal int LaneCount { get; }

    internal Choices Choices { get; }

    internal int OptionCount => ServiceOf.Length;

    internal int[] FirstStep { get; }

    internal int[] OrderOf { get; }

    internal int[] RecipeStepOf { get; }

    internal Precedence Arcs { get; }

    internal int[] FirstOption { get; }

    internal int[] ServiceOf { get; }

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

    /// <summary>Whether an objective is an axis of the front or has a limit.</summary>
    internal bool Measures(Objective objective) => Objectives.Contains(objective) || Scenario.Limits.ContainsKey(objective);

    private void ListOptions(int step)
    {
        var (pending, option) = (Steps[step], FirstOption[step]);
        PlannedOption[step] = None;
        for (var index = 0; index < pending.Step.Options.Length; index++)
        {
            var candidate = pending.Step.Options[index];
            if (state.Services[candidate.Service].IsGone) continue;
            if (index == pending.Option) PlannedOption[step] = option;
            (ServiceOf[option], PlaceOf[option], RecipeOptionOf[option]) = (candidate.Service, candidate.Place, index);
            RatingsOf[option] = Ratings.ShareOf(candidate.Offer, pending.Order.Steps.Length);
            isChange[option++] = pending.Option != StepState.Unplanned && pending.Planned.Service != candidate.Service;
        }

        FirstOption[step + 1] = option;
    }

    private List<(int From, int To)> ListArcs()
    {
        var arcs = new List<(int From, int To)>(StepCount);
        for (var order = 0; order < Orders.Length; order++)
        {
            var (all, links) = (Orders[order].Steps, Orders[order].Order.Recipe.Links);
            var numberOf = new int[all.Length];
            for (var (index, step) = (0, FirstStep[order]); index < all.Length; index++)
            {
                numberOf[index] = all[index].Status == StepStatus.Pending ? step++ : None;
                if (numberOf[index] == None) continue;
                (OrderOf[numberOf[index]], RecipeStepOf[numberOf[index]]) = (order, index);
                foreach (var link in all[index].Step.Inbound)
                    if (links[link].From is not Link.Outside and var from && numberOf[from] != None) arcs.Add((numberOf[from], numberOf[index]));
            }
        }

        return arcs;
    }
}
