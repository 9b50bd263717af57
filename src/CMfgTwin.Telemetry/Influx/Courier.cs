using System.Text;

namespace CMfgTwin.Telemetry;

/// <summary>
/// Carries a spool's points to InfluxDB while the spool grows. It holds one batch at a time, so a slow or dead server
/// costs the work neither time nor memory.
/// </summary>
internal sealed class Courier : IDisposable
{
    private const int BatchBytes = 1 << 20;

    /// <summary>When the work is done, a server gets this long to catch up, and as long again each time that it has taken a good many points.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(4);
    private const long GoodManyPoints = 100_000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly InfluxWriter writer;
    private readonly CancellationTokenSource giveUp = new();
    private readonly TaskCompletionSource spoolIsWhole = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task delivering;
    private long delivered;

    public Courier(string spoolPath, InfluxTarget target)
    {
        writer = new InfluxWriter(target);
        delivering = Task.Run(() => DeliverAsync(spoolPath));
    }

    /// <inheritdoc cref="InfluxWriter.Trouble"/>
    public string? Trouble => writer.Trouble;

    /// <summary>To be called when nothing more will be spooled. A patient courier waits for as long as the server takes anything at all.</summary>
    public async Task<Delivery> FinishAsync(long spooled, bool isPatient, CancellationToken cancellationToken)
    {
        spoolIsWhole.TrySetResult();
        long before;
        do
        {
            before = Interlocked.Read(ref delivered);
            await delivering
                .WaitAsync(isPatient ? Patience : Grace, cancellationToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        } while (
            !delivering.IsCompleted
            && !cancellationToken.IsCancellationRequested
            && Interlocked.Read(ref delivered) - before >= (isPatient ? 1 : GoodManyPoints)
        );

        await giveUp.CancelAsync().ConfigureAwait(false);
        await delivering.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return new Delivery(
            spooled,
            delivered,
            writer.Trouble ?? delivering.Exception?.InnerException?.Message ?? "the server did not keep up."
        );
    }

    public void Dispose()
    {
        giveUp.Cancel();
        writer.Dispose();
    }

    private async Task DeliverAsync(string spoolPath)
    {
        using var spool = File.OpenHandle(spoolPath, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        var buffer = new byte[BatchBytes];
        for (long offset = Spool.Header.Length; ;)
        {
            var isWhole = spoolIsWhole.Task.IsCompleted;
            var read = RandomAccess.Read(spool, buffer, offset);
            var length = buffer.AsSpan(0, read).LastIndexOf((byte)'\n') + 1;
            if (length == 0 && isWhole)
                return;
            if (length > 0)
            {
                var answer = await writer
                    .WriteAsync(Encoding.UTF8.GetString(buffer, 0, length - 1), giveUp.Token)
                    .ConfigureAwait(false);
                if (answer == WriteAnswer.Barred)
                    return;
                if (answer == WriteAnswer.Taken)
                    Interlocked.Add(ref delivered, buffer.AsSpan(0, length).Count((byte)'\n'));
                offset += length;
            }

            if (read < buffer.Length)
                await spoolIsWhole.Task.WaitAsync(Pause, giveUp.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            giveUp.Token.ThrowIfCancellationRequested();
        }
    }
}

/// <summary>How many of a spool's points arrived, and why the rest did not.</summary>
internal sealed record Delivery(long Points, long Delivered, string Cause)
{
    public bool IsComplete => Delivered >= Points;
}
