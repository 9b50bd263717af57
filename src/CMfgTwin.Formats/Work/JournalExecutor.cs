using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>Takes from a journal the chunks that it holds, has the others run, and adds those. A shard runs only its own, and hands nothing on.</summary>
internal sealed class JournalExecutor(Journal journal, IExecutor inner, Shard? shard) : IExecutor
{
    private (IWorkload? Work, Guid Id) known;

    public Task RunAsync<TResult>(IWorkload<TResult> work, IEnumerable<Chunk> chunks, Action<Chunk, TResult> receive, CancellationToken cancellationToken)
    {
        if (!ReferenceEquals(known.Work, work)) known = (work, WorkFormat.IdOf(WorkFormat.Write(work)));
        var (id, replayed) = (known.Id, 0);
        if (shard is not null) return inner.RunAsync(work, shard.Pick(chunks).Where(chunk => !journal.Holds(id, chunk)), (chunk, result) => journal.Append(id, chunk, work.Encode(result)), cancellationToken);

        foreach (var chunk in chunks.TakeWhile(chunk => journal.Holds(id, chunk) && !cancellationToken.IsCancellationRequested))
        {
            receive(chunk, work.Decode(chunk, journal.Read(id, chunk)));
            replayed++;
        }

        void Keep(Chunk chunk, TResult result)
        {
            journal.Append(id, chunk, work.Encode(result));
            receive(chunk, result);
        }

        return chunks.Skip(replayed).Any() ? inner.RunAsync(work, chunks.Skip(replayed), Keep, cancellationToken) : Task.CompletedTask;
    }
}

/// <summary>One of so many parts of a command's work, counted from 1.</summary>
internal sealed record Shard(int Number, int Count)
{
    private const int MostShards = 100_000;

    /// <summary>Reads I/N. Shard 0 is shard N, so that arrays which count from 0 cover them all too.</summary>
    public static Shard Parse(string text) =>
        text.Split('/').Select(part => int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1).ToList() is [>= 0 and var index, > 0 and <= MostShards and var count] && index <= count
            ? new Shard(index == 0 ? count : index, count)
            : throw new InputException("--shard", $"\"{text}\" is no shard. Write I/N with I from 1 to N, such as 3/8.");

    /// <summary>Each candidate's chunks are dealt round, since some candidates take far longer than others.</summary>
    public IEnumerable<Chunk> Pick(IEnumerable<Chunk> chunks)
    {
        var dealt = new Dictionary<int, long>();
        foreach (var chunk in chunks)
            if ((dealt[chunk.Candidate] = dealt.GetValueOrDefault(chunk.Candidate, chunk.Candidate) + 1) % Count == Number % Count) yield return chunk;
    }

    public override string ToString() => FormattableString.Invariant($"{Number}/{Count}");
}
