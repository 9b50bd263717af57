using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Core.Exceptions;
using Polly;
using Polly.Retry;

namespace CMfgTwin.Telemetry;

/// <summary>Posts batches of line protocol, trying again for as long as a failure may pass.</summary>
/// <remarks>The client's own batching API drops points without a word, so only its plain asynchronous one is used.</remarks>
internal sealed class InfluxWriter : IDisposable
{
    private readonly InfluxTarget target;
    private readonly HttpClient http;
    private readonly InfluxDBClient client;
    private readonly ResiliencePipeline retries;
    private string? rejection;

    public InfluxWriter(InfluxTarget target)
    {
        this.target = target;
        http = new HttpClient(new VersionHandler(target));
        client = new InfluxDBClient(
            new InfluxDBClientOptions(target.Url.AbsoluteUri)
            {
                Token = target.Token.Length > 0 ? target.Token : "none",
                HttpClient = http,
                Timeout = TimeSpan.FromSeconds(30),
            }
        );
        retries = new ResiliencePipelineBuilder()
            .AddRetry(
                new RetryStrategyOptions
                {
                    ShouldHandle = new PredicateBuilder().Handle<Exception>(MayPass),
                    MaxRetryAttempts = int.MaxValue,
                    BackoffType = DelayBackoffType.Exponential,
                    Delay = TimeSpan.FromMilliseconds(100),
                    MaxDelay = TimeSpan.FromSeconds(1),
                    DelayGenerator = attempt =>
                        new(
                            attempt.Outcome.Exception is HttpException { RetryAfter: > 0 and var seconds }
                                ? TimeSpan.FromSeconds(seconds)
                                : null
                        ),
                }
            )
            .Build();
    }

    /// <summary>Why the latest attempt failed, or else why an earlier batch was rejected; null if all is well.</summary>
    public string? Trouble { get; private set; }

    public async Task<WriteAnswer> WriteAsync(string lines, CancellationToken cancellationToken)
    {
        try
        {
            await retries
                .ExecuteAsync(async token => await PostAsync(lines, token).ConfigureAwait(false), cancellationToken)
                .ConfigureAwait(false);
            Trouble = rejection;
            return WriteAnswer.Taken;
        }
        catch (InfluxException exception)
        {
            cancellationToken.ThrowIfCancellationRequested();
            rejection = Trouble;
            return exception is HttpException { Status: 400 or 422 } ? WriteAnswer.Rejected : WriteAnswer.Barred;
        }
    }

    public void Dispose()
    {
        client.Dispose();
        http.Dispose();
    }

    private static bool MayPass(Exception exception) =>
        exception is not HttpException { Status: >= 300 and < 500 and not (408 or 429) };

    private async Task PostAsync(string lines, CancellationToken cancellationToken)
    {
        try
        {
            await client
                .GetWriteApiAsync()
                .WriteRecordAsync(lines, WritePrecision.Ns, target.Bucket, target.Organisation, cancellationToken)
                .ConfigureAwait(false);
        }
        catch (Exception exception) when (!cancellationToken.IsCancellationRequested)
        {
            var hint =
                exception is HttpException { Status: 401 or 403 } ? " Check INFLUX_TOKEN."
                : exception is HttpException { Status: 404 } ? " Check the address, --influx-bucket and INFLUX_ORG."
                : "";
            var status = exception is HttpException { Status: > 0 and var code } ? $"the server answered {code}: " : "";
            var cause = target.WithoutToken(exception.Message).ReplaceLineEndings(" ").Trim().TrimEnd('.');
            Trouble = $"{status}{cause[..Math.Min(cause.Length, 300)]}.{hint}";
            throw;
        }
    }
}

internal enum WriteAnswer
{
    Taken,

    /// <summary>The server will never take this batch, but may take the next.</summary>
    Rejected,

    /// <summary>It will take none.</summary>
    Barred,
}
