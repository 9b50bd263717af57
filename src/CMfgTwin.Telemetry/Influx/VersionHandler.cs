using System.Net;
using System.Net.Http.Headers;
using System.Text;

namespace CMfgTwin.Telemetry;

/// <summary>
/// Lets the client, which speaks the API of InfluxDB 2, write to InfluxDB 1 as well. A database that is missing there
/// is created, as its users expect.
/// </summary>
internal sealed class VersionHandler(InfluxTarget target)
    : DelegatingHandler(new SocketsHttpHandler { AllowAutoRedirect = false })
{
    private bool? isVersionOne;

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        if (target.Token.Length == 0)
            request.Headers.Authorization = null;
        isVersionOne ??= await PingAsync(cancellationToken).ConfigureAwait(false);
        if (isVersionOne != true)
            return await base.SendAsync(request, cancellationToken).ConfigureAwait(false);

        var (database, policy) = target.Bucket.Split('/', 2) is [var first, var second] ? (first, second) : (target.Bucket, "");
        var body = request.Content is null
            ? []
            : await request.Content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false);
        var write = $"write?db={Uri.EscapeDataString(database)}&rp={Uri.EscapeDataString(policy)}&precision=n";
        var response = await PostAsync(write, new ByteArrayContent(body), cancellationToken).ConfigureAwait(false);
        if (response.StatusCode != HttpStatusCode.NotFound)
            return response;

        response.Dispose();
        await CreateAsync(database, cancellationToken).ConfigureAwait(false);
        return await PostAsync(write, new ByteArrayContent(body), cancellationToken).ConfigureAwait(false);
    }

    private async Task CreateAsync(string database, CancellationToken cancellationToken)
    {
        var quoted = database.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);
        var query = new FormUrlEncodedContent([new("q", $"CREATE DATABASE \"{quoted}\"")]);
        using var response = await PostAsync("query", query, cancellationToken).ConfigureAwait(false);

        // InfluxDB 1 sends its status as soon as it takes a query. Only the end of the body says that the query has run.
        await response.Content.LoadIntoBufferAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Null where a proxy answered for a server that is down, so that the next write asks again.</summary>
    private async Task<bool?> PingAsync(CancellationToken cancellationToken)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(target.Url, "ping"));
        using var response = await base.SendAsync(request, cancellationToken).ConfigureAwait(false);
        if (response.Headers.TryGetValues("X-Influxdb-Version", out var versions))
            return versions.First().TrimStart('v').StartsWith("1.", StringComparison.Ordinal);
        return response.StatusCode >= HttpStatusCode.InternalServerError ? null : false;
    }

    private async Task<HttpResponseMessage> PostAsync(string path, HttpContent content, CancellationToken cancellationToken)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(target.Url, path)) { Content = content };
        if (target.Token.Length > 0)
        {
            request.Headers.Authorization = new AuthenticationHeaderValue(
                "Basic",
                Convert.ToBase64String(Encoding.UTF8.GetBytes(target.Token))
            );
        }

        return await base.SendAsync(request, cancellationToken).ConfigureAwait(false);
    }
}
