using System.Runtime.ExceptionServices;

namespace CMfgTwin.Studies;

/// <summary>
/// Runs chunks on several threads and hands their results on in order. Threads get only a few chunks ahead of the
/// oldest unfinished one, so memory stays flat however slow the receiver is.
/// </summary>
internal sealed class ChunkPool<TResult>(
    IWorkload<TResult> work,
    IEnumerable<Chunk> chunks,
    int threads,
    Action<Chunk, TResult> receive
)
{
    private readonly object gate = new();
    private readonly Dictionary<long, (Chunk Chunk, TResult Result)> waiting = [];
    private long taken;
    private long received;
    private bool isStopping;
    private bool isReceiving;
    private ExceptionDispatchInfo? failure;

    /// <summary>Returns normally when cancelled: the chunks up to the first that was cut short have then been received.</summary>
    public async Task RunAsync(CancellationToken cancellationToken)
    {
        using var source = chunks.GetEnumerator();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        await Task.WhenAll(
                Enumerable
                    .Range(0, threads)
                    .Select(_ =>
                        Task.Factory.StartNew(
                            () => Work(source, stop),
                            CancellationToken.None,
                            TaskCreationOptions.LongRunning,
                            TaskScheduler.Default
                        )
                    )
            )
            .ConfigureAwait(false);
        failure?.Throw();
    }

    private void Work(IEnumerator<Chunk> source, CancellationTokenSource stop)
    {
        try
        {
            var run = work.CreateRunner();
            while (Take(source) is var (turn, chunk))
                Deliver(turn, (chunk, run(chunk, stop.Token)));
        }
        catch (Exception exception)
        {
            lock (gate)
            {
                // A cancellation that nobody here asked for, such as a time-out in a user's policy, is a failure.
                if (exception is not OperationCanceledException || !stop.IsCancellationRequested)
                    failure ??= ExceptionDispatchInfo.Capture(exception);
                isStopping = true;
                Monitor.PulseAll(gate);
            }

            stop.Cancel();
        }
    }

    private (long Turn, Chunk Chunk)? Take(IEnumerator<Chunk> source)
    {
        lock (gate)
        {
            while (!isStopping && taken - received >= 4 * threads)
                Monitor.Wait(gate);
            return !isStopping && source.MoveNext() ? (taken++, source.Current) : null;
        }
    }

    /// <summary>One thread at a time passes on all that is due, outside the lock, while the others go back to work.</summary>
    private void Deliver(long turn, (Chunk, TResult) result)
    {
        lock (gate)
        {
            waiting[turn] = result;
            if (isReceiving)
                return;
            isReceiving = true;
        }

        for (var done = 0; NextDue(done) is var (chunk, due); done = 1)
            receive(chunk, due);
    }

    private (Chunk Chunk, TResult Result)? NextDue(int done)
    {
        lock (gate)
        {
            received += done;
            Monitor.PulseAll(gate);
            isReceiving = waiting.Remove(received, out var due);
            return isReceiving ? due : null;
        }
    }
}
