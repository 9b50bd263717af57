namespace CMfgTwin.Core;

/// <summary>
/// Finds the fewest steps of a queue without which the others stand in their old order: those outside a longest
/// subsequence of ranks that never fall. Of two that have swapped, that is the one which went ahead.
/// </summary>
internal sealed class KeptTurns(int capacity)
{
    /// <summary>Per length, the position at which the subsequence of that length with the lowest last rank ends.</summary>
    private readonly int[] tails = new int[capacity];
    private readonly int[] before = new int[capacity];

    /// <param name="queue">Steps in their new turns.</param>
    /// <param name="ranks">Per step, its old turn. Steps that shared one may stand in any order.</param>
    /// <param name="isMoved">Per step. It is set for those that are out of turn, and left alone for the others.</param>
    public void MarkMoved(ReadOnlySpan<int> queue, double[] ranks, bool[] isMoved)
    {
        var length = 0;
        for (var position = 0; position < queue.Length; position++)
        {
            var rank = ranks[queue[position]];
            var (low, high) = (0, length);
            if (length > 0 && ranks[queue[tails[length - 1]]] <= rank)
                low = length;
            while (low < high)
            {
                var middle = (low + high) / 2;
                (low, high) = ranks[queue[tails[middle]]] <= rank ? (middle + 1, high) : (low, middle);
            }

            (tails[low], before[position]) = (position, low > 0 ? tails[low - 1] : Problem.None);
            length = Math.Max(length, low + 1);
        }

        if (length == queue.Length)
            return;
        for (int position = queue.Length - 1, kept = tails[length - 1]; position >= 0; position--)
        {
            if (position == kept)
                kept = before[kept];
            else
                isMoved[queue[position]] = true;
        }
    }
}
