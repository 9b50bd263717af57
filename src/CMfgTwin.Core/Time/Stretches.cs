namespace CMfgTwin.Core;

/// <summary>Sets of instants, as lists of stretches that are in order and apart from each other.</summary>
internal static class Stretches
{
    /// <summary>The stretches may come in any order, overlap, or be empty.</summary>
    public static List<(double From, double To)> Unite(IEnumerable<(double From, double To)> stretches)
    {
        var united = new List<(double From, double To)>();
        foreach (var stretch in stretches.Where(stretch => stretch.To > stretch.From).Order())
        {
            if (united is [.., var last] && stretch.From <= last.To)
                united[^1] = (last.From, Math.Max(last.To, stretch.To));
            else
                united.Add(stretch);
        }

        return united;
    }

    /// <summary>What all of some sets have in common.</summary>
    public static List<(double From, double To)> Common(IEnumerable<List<(double From, double To)>> sets) =>
        sets.Aggregate((first, second) => [.. Without(first, [.. Without(first, second)])]);

    /// <summary>What is left of one set without another.</summary>
    public static IEnumerable<(double From, double To)> Without(
        List<(double From, double To)> whole,
        List<(double From, double To)> holes
    )
    {
        var next = 0;
        foreach (var (begins, ends) in whole)
        {
            for (var from = begins; from < ends;)
            {
                while (next < holes.Count && holes[next].To <= from)
                    next++;
                var (to, resumes) = next < holes.Count && holes[next].From < ends ? holes[next] : (ends, ends);
                if (to > from)
                    yield return (from, to);
                from = resumes;
            }
        }
    }
}
