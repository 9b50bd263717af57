namespace CMfgTwin.Studies;

/// <summary>Runs chunks on this machine.</summary>
internal sealed class LocalExecutor(int threads) : IExecutor
{
    public Task RunAsync<TResult>(
        IWorkload<TResult> work,
        IEnumerable<Chunk> chunks,
        Action<Chunk, TResult> receive,
        CancellationToken cancellationToken
    ) => new ChunkPool<TResult>(work, chunks, threads, receive).RunAsync(cancellationToken);
}
