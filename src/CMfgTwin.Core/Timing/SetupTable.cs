using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>A service's set-ups, by the numbers of the families. Family 0 is none, and needs no set-up.</summary>
internal sealed class SetupTable
{
    /// <summary>For each family, its row and column; 0 for those that the service does not name.</summary>
    private int[] slotOf = [];
    private readonly int size = 1;
    private readonly Changeover?[] cells = [];
    private readonly Changeover? betweenOthers;

    /// <summary>For each cell, in ticks. The first holds the time between two families that the service does not name.</summary>
    private readonly double[] nominalTimes = [];

    public SetupTable(AttributeTable byAttributes) => ByAttributes = byAttributes;

    public SetupTable(IReadOnlyList<Setup> setups, Func<string?, int> familyOf, int familyCount)
    {
        slotOf = new int[familyCount];
        foreach (var family in setups.SelectMany(setup => new[] { familyOf(setup.From), familyOf(setup.To) }))
        {
            if (family != 0 && slotOf[family] == 0)
                slotOf[family] = size++;
        }

        // The more that a set-up names, the later it is entered, so that it prevails.
        cells = new Changeover?[size * size];
        foreach (var setup in setups.OrderBy(setup => (setup.To is not null, setup.From is not null)))
        {
            IEnumerable<int> Slots(string? family) => family is null ? Enumerable.Range(0, size) : [slotOf[familyOf(family)]];
            var changeover = new Changeover(setup);
            if (setup is { From: null, To: null })
                betweenOthers = changeover;
            foreach (var from in Slots(setup.From))
            {
                foreach (var to in Slots(setup.To).Where(to => to != from || setup is { From: not null, To: not null }))
                    cells[from * size + to] = changeover;
            }
        }

        nominalTimes = Array.ConvertAll(cells, cell => cell?.TimeAt(Level.Nominal) ?? 0);
        nominalTimes[0] = betweenOthers?.TimeAt(Level.Nominal) ?? 0;
    }

    /// <summary>In a shop with attributes, this holds the set-ups in place of the cells.</summary>
    public AttributeTable? ByAttributes { get; }

    /// <summary>What a unit is set up for after a step. A step without a family leaves it as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FamilyAfter(int before, int ofStep) => ofStep == 0 ? before : ofStep;

    /// <summary>
    /// For families that are numbered later. The earlier ones keep their places, so other threads may go on reading.
    /// </summary>
    public void MakeRoom(int familyCount)
    {
        if (ByAttributes is not null)
            ByAttributes.MakeRoom(familyCount);
        else if (familyCount > slotOf.Length)
            Array.Resize(ref slotOf, 2 * familyCount);
    }

    /// <summary>The nominal ticks of <see cref="Between"/>, or 0. Searches ask this very often.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NominalTime(int from, int to)
    {
        if (from <= 0 || to == 0)
            return from >= 0 ? 0 : Between(from, to)?.TimeAt(Level.Nominal) ?? 0;
        if (ByAttributes is { } table)
            return table.NominalTime(from, to);
        var cell = slotOf[from] * size + slotOf[to];
        return (cell | (from ^ to)) == 0 ? 0 : nominalTimes[cell];
    }

    public bool Forbids(int from, int to) => Between(from, to)?.Ban is not null;

    /// <summary>A unit that has just been set up has its family negated: it needs no second set-up for that one.</summary>
    public Changeover? Between(int from, int to)
    {
        if (from == 0 || to == 0 || from == -to)
            return null;
        if (ByAttributes is { } table)
            return table.Between(from, to);
        var cell = slotOf[from = Math.Abs(from)] * size + slotOf[to];
        return cell == 0 && from != to ? betweenOthers : cells[cell];
    }
}

/// <summary>A set-up with its time in ticks and its cost at each level.</summary>
internal sealed class Changeover(Setup setup)
{
    private readonly (double Time, double Cost)[] levels =
    [
        .. Enum.GetValues<Level>().Select(level => (Ticks.From(setup.Time.At(level)), setup.Cost.At(level))),
    ];

    public Setup Terms => setup;

    /// <summary>The entry that forbids it, or null if it is allowed.</summary>
    public Setup? Ban { get; private init; } = setup.Forbidden ? setup : null;

    /// <summary>One set-up that does the work of both.</summary>
    public Changeover Plus(Changeover other) =>
        new(
            new Setup(null, null, LockstepEstimate.Of([setup.Time, other.Terms.Time]))
            {
                Cost = LockstepEstimate.Of([setup.Cost, other.Terms.Cost]),
            }
        )
        {
            Ban = Ban ?? other.Ban,
        };

    public double TimeAt(Level level) => levels[(int)level].Time;

    public double CostAt(Level level) => levels[(int)level].Cost;
}
