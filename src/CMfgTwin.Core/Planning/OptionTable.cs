using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>
/// The options that a plan may give the pending steps, numbered step by step, and then the skipping ones.
/// <see cref="Problem"/> says what each member means.
/// </summary>
internal sealed class OptionTable
{
    private readonly ShopState state;
    private readonly StepState[] steps;
    private readonly bool[]? isFrozen;

    /// <param name="state">The shop.</param>
    /// <param name="work">Its pending steps.</param>
    /// <param name="isFrozen">Per step. Null if none is.</param>
    public OptionTable(ShopState state, PendingWork work, bool[]? isFrozen)
    {
        (this.state, steps, this.isFrozen) = (state, work.Steps, isFrozen);
        var skipCount = work.Choices.Count > 0 ? steps.Length : 0;
        var lanes = state.Model.Network.Lanes.Length;
        FirstOption = CountOptions();
        var optionCount = FirstOption[^1] + skipCount;
        LaneCount = lanes + skipCount;
        PlannedOption = new int[steps.Length];
        LaneOf = new int[optionCount];
        PlaceOf = new int[optionCount];
        RecipeOptionOf = new int[optionCount];
        IsChange = new bool[optionCount];
        Terms = (work.Traits & (Traits.Helpers | Traits.Batches)) != 0 ? new RecipeOption?[optionCount] : null;
        Joins = work.Traits.HasFlag(Traits.Batches) ? new bool[optionCount] : [];
        for (var step = 0; step < steps.Length; step++)
            ListOptions(step);
        if (Joins.Length > 0)
            KeepPlannedBatches(work.PlannedSequence);
        for (var step = 0; step < skipCount; step++)
            LaneOf[FirstOption[^1] + step] = lanes + step;
    }

    public int[] FirstOption { get; }

    public int LaneCount { get; }

    public int[] PlannedOption { get; }

    public int[] LaneOf { get; }

    public int[] PlaceOf { get; }

    public int[] RecipeOptionOf { get; }

    public bool[] IsChange { get; }

    /// <summary>Per option. Null unless some have helpers or batches.</summary>
    public RecipeOption?[]? Terms { get; }

    /// <summary>Per option. Empty in a shop without batches.</summary>
    public bool[] Joins { get; }

    public int MostHelpers { get; private set; }

    private bool IsFrozen(int step) => isFrozen?[step] == true;

    private bool MayTake(int step, int index) =>
        IsFrozen(step) ? index == steps[step].Option : state.IsOnOffer(steps[step].Step.Options[index]);

    private int[] CountOptions()
    {
        var first = new int[steps.Length + 1];
        var count = 0;
        for (var step = 0; step < steps.Length; step++)
        {
            count += IsFrozen(step) ? 1 : CountOnOffer(steps[step].Step.Options);
            first[step + 1] = count;
        }

        return first;
    }

    private int CountOnOffer(RecipeOption[] options)
    {
        var count = 0;
        foreach (var option in options)
        {
            if (state.IsOnOffer(option))
                count += option.WorkLane.HasBatches ? 2 : 1;
        }

        return count;
    }

    private void ListOptions(int step)
    {
        var pending = steps[step];
        var candidates = pending.Step.Options;
        var planned = pending.Option == StepState.Unplanned ? null : pending.Planned;
        var option = FirstOption[step];
        var mayTakeAll = Joins.Length == 0 && FirstOption[step + 1] - option == candidates.Length;
        var plannedOption = Problem.None;
        for (var index = 0; index < candidates.Length; index++)
        {
            if (!mayTakeAll && !MayTake(step, index))
                continue;
            var candidate = candidates[index];

            // Where the planned unit is gone, another of the same service stands in.
            var standsIn = !mayTakeAll && plannedOption == Problem.None && candidate.Position == planned?.Position;
            if (index == pending.Option || standsIn)
                plannedOption = option;
            var isMove = planned is not null && planned.Service != candidate.Service;
            SetOption(option++, candidate, index, isMove);
            if (Joins.Length == 0 || !candidate.WorkLane.HasBatches || IsFrozen(step))
                continue;
            Joins[option] = true;
            SetOption(option++, candidate, index, isMove);
        }

        PlannedOption[step] = plannedOption;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetOption(int option, RecipeOption candidate, int index, bool isMove)
    {
        LaneOf[option] = candidate.Lane;
        PlaceOf[option] = candidate.Place;
        RecipeOptionOf[option] = index;
        IsChange[option] = isMove;
        if (Terms is null)
            return;
        Terms[option] = candidate;
        MostHelpers = Math.Max(MostHelpers, candidate.Helpers.Length);
    }

    /// <summary>Of the steps that the plan in force does together, all but the first get the option that joins.</summary>
    private void KeepPlannedBatches(int[] sequence)
    {
        var lastBatch = new int[LaneCount];
        foreach (var step in sequence)
        {
            var (option, batch) = (PlannedOption[step], steps[step].Batch);
            if (option == Problem.None || Terms?[option]?.WorkLane.HasBatches != true)
                continue;
            var isJoiner = batch > 0 && batch == lastBatch[LaneOf[option]];
            lastBatch[LaneOf[option]] = batch;
            if (IsFrozen(step))
                Joins[option] = isJoiner;
            else if (isJoiner)
                PlannedOption[step] = option + 1;
        }
    }
}
