using System.Net.Http.Headers;
using System.Text;

namespace CMfgTwin.Live;

/// <summary>Posts events to a live twin. Since an id counts once, it can try again while the service is away.</summary>
internal sealed class LiveClient : IDisposable
{
    private const int MostAttempts = 10;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly HttpClient http = new(new SocketsHttpHandler { AllowAutoRedirect = false });
    private readonly Uri events;

    public LiveClient(string address, string? token)
    {
        events = Uri.TryCreate(address.TrimEnd('/') + "/events", UriKind.Absolute, out var url) && url.Scheme is "http" or "https" ? url : throw new InputException("--send", $"\"{address}\" is no address. Write it as http://127.0.0.1:5080.");
        if (!string.IsNullOrWhiteSpace(token)) http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token.Trim());
    }

    public void Post(string batch, CancellationToken cancellationToken)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                using var request = new HttpRequestMessage(HttpMethod.Post, events) { Content = new StringContent(batch, Encoding.UTF8, "application/json") };
                using var response = http.Send(request, cancellationToken);
                if (response.IsSuccessStatusCode) return;
                throw new IOException($"the live twin answered {(int)response.StatusCode}: {new StreamReader(response.Content.ReadAsStream(cancellationToken)).ReadToEnd()}");
            }
            catch (HttpRequestException exception)
            {
                if (attempt == MostAttempts) throw new IOException($"the live twin at {events.Authority} does not answer. {exception.Message}");
                cancellationToken.WaitHandle.WaitOne(Pause);
            }
        }
    }

    public void Dispose() => http.Dispose();
}
