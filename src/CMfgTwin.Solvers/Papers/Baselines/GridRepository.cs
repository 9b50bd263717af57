namespace CMfgTwin.Solvers;

/// <summary>MOPSO's store of non-dominated plans. Sparse cells of a grid give the leaders, and crowded ones lose members first.</summary>
internal sealed class GridRepository<T>(int size, int divisions, int axes, RandomStream random)
    where T : Ranked
{
    private List<List<T>> cells = [];

    public List<T> Members { get; private set; } = [];

    public void Add(IEnumerable<T> newcomers)
    {
        foreach (var newcomer in newcomers)
            Layers.Admit(Members, newcomer, axes);
        var ranges = Enumerable
            .Range(0, axes)
            .Select(axis =>
                (
                    Low: Members.Min(member => member.Fitness.Values[axis]),
                    High: Members.Max(member => member.Fitness.Values[axis])
                )
            )
            .ToArray();
        long CellOf(T member) =>
            ranges
                .Index()
                .Aggregate(0L, (cell, range) =>
                    cell * divisions
                    + (
                        range.Item.High > range.Item.Low
                            ? Math.Min(
                                divisions - 1,
                                (int)(
                                    divisions
                                    * (member.Fitness.Values[range.Index] - range.Item.Low)
                                    / (range.Item.High - range.Item.Low)
                                )
                            )
                            : 0
                    )
                );
        cells = [.. Members.GroupBy(CellOf, (_, members) => members.ToList())];
        for (var excess = Members.Count - size; excess > 0; excess--)
        {
            var most = cells.Max(cell => cell.Count);
            var crowded = random.Pick(cells.FindAll(cell => cell.Count == most));
            crowded.RemoveAt(random.Below(most));
        }

        cells.RemoveAll(cell => cell.Count == 0);
        Members = [.. cells.SelectMany(cell => cell)];
    }

    /// <summary>A cell's chance is in inverse proportion to its members.</summary>
    public T Leader()
    {
        var left = random.Share() * cells.Sum(cell => 1.0 / cell.Count);
        return random.Pick(cells.Find(cell => (left -= 1.0 / cell.Count) <= 0) ?? cells[^1]);
    }
}
