namespace CMfgTwin.Solvers;

/// <summary>The ways in which the papers' local searches rearrange a list of genes.</summary>
internal enum Move
{
    Swap,
    Reverse,
    Insert,
}

internal static class Moves
{
    public static void Apply(this Move move, int[] genes, int from, int to)
    {
        var stretch = genes.AsSpan(Math.Min(from, to)..(Math.Max(from, to) + 1));
        var carried = genes[from];
        switch (move)
        {
            case Move.Swap:
                (genes[from], genes[to]) = (genes[to], carried);
                break;
            case Move.Reverse:
                stretch.Reverse();
                break;
            default:
                if (from < to)
                    stretch[1..].CopyTo(stretch);
                else
                    stretch[..^1].CopyTo(stretch[1..]);
                genes[to] = carried;
                break;
        }
    }
}
