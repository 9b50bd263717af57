namespace CMfgTwin.Formats;

/// <summary>Takes from a journal the chunks that it holds, has the others run, and adds those. A shard runs only its own, and hands nothing on.</summary>
internal sealed class JournalExecutor(Journal journal, IExecutor inner, Shard? shard) : IExecutor
{
    private (IWorkload? Work, Guid Id) known;

    public event Action<Chunk>? Kept;

    public Task RunAsync<TResult>(
        IWorkload<TResult> work,
        IEnumerable<Chunk> chunks,
        Action<Chunk, TResult> receive,
        CancellationToken cancellationToken
    )
    {
        if (!ReferenceEquals(known.Work, work))
            known = (work, WorkFormat.IdOf(WorkFormat.Write(work)));
        var (id, replayed) = (known.Id, 0);
        if (shard is not null)
        {
            return inner.RunAsync(
                work,
                shard.Pick(chunks).Where(chunk => !journal.Holds(id, chunk)),
                (chunk, result) =>
                {
                    journal.Append(id, chunk, work.Encode(result));
                    Kept?.Invoke(chunk);
                },
                cancellationToken
            );
        }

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

        return chunks.Skip(replayed).Any()
            ? inner.RunAsync(work, chunks.Skip(replayed), Keep, cancellationToken)
            : Task.CompletedTask;
    }
}
