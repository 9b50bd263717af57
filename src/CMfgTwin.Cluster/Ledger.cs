using System.Text;

namespace CMfgTwin.Cluster;

/// <summary>The chunks that are out, in their order, and the results that have come for them. What comes twice, or was not asked for, is passed over.</summary>
internal sealed class Ledger
{
    private readonly Queue<Assignment> order = [];
    private readonly Dictionary<Assignment, (Dictionary<Guid, byte[]?[]> Attempts, Reply? Whole)> entries = [];

    public int Count => order.Count;

    public IEnumerable<Assignment> Missing => order.Where(assignment => entries[assignment].Whole is null);

    public Assignment Expect(Assignment assignment)
    {
        order.Enqueue(assignment);
        entries[assignment] = ([], null);
        return assignment;
    }

    public void Take(Reply reply)
    {
        if (!entries.TryGetValue(reply.Assignment, out var entry) || entry.Whole is not null)
            return;
        var slices = entry.Attempts.GetValueOrDefault(reply.Attempt)
            ?? (entry.Attempts[reply.Attempt] = new byte[reply.Slices][]);
        if (slices.Length == reply.Slices)
            slices[reply.Number] = reply.Bytes;
        if (!slices.Contains(null))
        {
            entries[reply.Assignment] = (
                [],
                slices.Length == 1 ? reply : reply with { Bytes = [.. slices.SelectMany(slice => slice ?? [])] }
            );
        }
    }

    /// <summary>The next result in order, if it has come. A chunk that has failed for good ends the study with its cause.</summary>
    public (Chunk Chunk, byte[] Bytes)? TakeDue()
    {
        if (!order.TryPeek(out var next) || entries[next].Whole is not { } reply)
            return null;
        entries.Remove(order.Dequeue());
        if (reply.Outcome == ChunkOutcome.Done)
            return (next.Chunk, reply.Bytes);
        var cause = Encoding.UTF8.GetString(reply.Bytes.AsSpan(0, Math.Min(reply.Bytes.Length, 2000)));
        throw reply.Outcome == ChunkOutcome.Refused
            ? new InputException("", cause)
            : new InvalidOperationException(
                FormattableString.Invariant($"the chunk from number {next.Chunk.First} fails on the workers: {cause}")
            );
    }
}
