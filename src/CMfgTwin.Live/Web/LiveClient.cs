using System.Net.Http.Headers;
using System.Text;
using Polly;
using Polly.Retry;

namespace CMfgTwin.Live;

/// <summary>Posts events to a live twin. Since an id counts once, it can try again while the service is away.</summary>
internal sealed class LiveClient : IDisposable
{
    private static readonly ResiliencePipeline Retries = new ResiliencePipelineBuilder()
        .AddRetry(
            new RetryStrategyOptions
            {
                ShouldHandle = new PredicateBuilder().Handle<HttpRequestException>(),
                MaxRetryAttempts = 9,
                Delay = TimeSpan.FromMilliseconds(500),
            }
        )
        .Build();

    private readonly HttpClient http = new(new SocketsHttpHandler { AllowAutoRedirect = false });
    private readonly Uri events;

    public LiveClient(string address, string? token)
    {
        events =
            Uri.TryCreate(address.TrimEnd('/') + "/events", UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
                ? url
                : throw new InputException("--send", $"\"{address}\" is no address. Write it as http://127.0.0.1:5080.");
        if (!string.IsNullOrWhiteSpace(token))
            http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token.Trim());
    }

    public void Post(string batch, CancellationToken cancellationToken)
    {
        try
        {
            using var response = Retries.Execute(token => Send(batch, token), cancellationToken);
            if (response.IsSuccessStatusCode)
                return;
            throw new IOException(
                $"the live twin answered {(int)response.StatusCode}: {new StreamReader(response.Content.ReadAsStream(cancellationToken)).ReadToEnd()}"
            );
        }
        catch (HttpRequestException exception)
        {
            throw new IOException($"the live twin at {events.Authority} does not answer. {exception.Message}");
        }
    }

    public void Dispose() => http.Dispose();

    private HttpResponseMessage Send(string batch, CancellationToken cancellationToken)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, events)
        {
            Content = new StringContent(batch, Encoding.UTF8, "application/json"),
        };
        return http.Send(request, cancellationToken);
    }
}
