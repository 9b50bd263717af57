using System.Runtime.CompilerServices;

namespace CMfgTwin.Solvers;

/// <summary>
/// The set-ups along the units' queues. Each depends on the last step with a family before it. That is the neighbour,
/// except on a unit that mixes steps with and without a family; only there is a queue searched.
/// </summary>
internal sealed class QueueSetups(Problem problem, OpenTimes times, UnitQueues queues)
{
    private readonly int nobody = problem.StepCount;
    private readonly int[] familyOf = problem.FamilyOf;
    private readonly bool[] mixes = times.MixesFamilies;
    private readonly bool hasAny = problem.Model.Network.HasSetups;

    /// <summary>What a unit is set up for after one of its steps, or after nobody. Another step may be thought away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FamilyAfter(int unit, int step, int without = Problem.None)
    {
        if (!hasAny)
            return 0;
        if (mixes[unit])
            step = FirstWithFamily(step, queues.Previous, without);
        return step == nobody ? times.UnitFamily[unit] : familyOf[step];
    }

    /// <summary>What a unit that is set up for some family would be set up for, if it then did a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FamilyWith(int family, int step) => hasAny ? SetupTable.FamilyAfter(family, familyOf[step]) : 0;

    /// <summary>The set-up that a step, or nobody, needs on a unit that is set up for some family.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TimeFor(int unit, int family, int step) =>
        hasAny && step != nobody ? times.SetupTime(unit, family, familyOf[step]) : 0;

    /// <summary>The set-up that a step needs where it stands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TimeBefore(int unit, int step) =>
        hasAny && familyOf[step] != 0 ? times.SetupTime(unit, FamilyAfter(unit, queues.Previous[step]), familyOf[step]) : 0;

    /// <summary>
    /// A step without a family passes the unit's on. Its heir is the next step that has one, and so needs the set-up.
    /// Nobody if there is none, or if the step has a family itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int HeirOf(int step) =>
        hasAny && step != nobody && familyOf[step] == 0 && mixes[queues.UnitOf[step]]
            ? FirstWithFamily(step, queues.Next, Problem.None)
            : nobody;

    /// <summary>The heirs whose set-ups a step's move has changed: behind its old place, and behind its new one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Old, int New) HeirsOfMove(int step, int oldNext) =>
        hasAny && familyOf[step] != 0 ? (HeirOf(oldNext), HeirOf(queues.Next[step])) : (nobody, nobody);

    /// <summary>What a move adds to the cost of set-ups.</summary>
    public double CostOf(in QueuePlace place)
    {
        var step = place.Step;
        var follower = place.Unit == Problem.None ? nobody : queues.Behind(place.Unit, place.Behind);
        return follower == step || familyOf[step] == 0
            ? 0
            : DetourCost(place.Unit, place.Behind, step, follower)
                - DetourCost(queues.UnitOf[step], queues.Previous[step], step, queues.Next[step]);
    }

    /// <summary>Of a step between two others, against the same queue without that step.</summary>
    private double DetourCost(int unit, int before, int step, int next)
    {
        if (unit == Problem.None)
            return 0;
        if (mixes[unit])
            next = FirstWithFamily(next, queues.Next, without: step);
        var to = next == nobody ? 0 : familyOf[next];
        return times.DetourCost(unit, FamilyAfter(unit, before, without: step), familyOf[step], to);
    }

    private int FirstWithFamily(int step, int[] onward, int without)
    {
        while (step != nobody && (familyOf[step] == 0 || step == without))
            step = onward[step];
        return step;
    }
}
