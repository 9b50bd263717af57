using System.Net;
using CMfgTwin.Telemetry;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace CMfgTwin.Tests;

/// <summary>Answers on loopback as InfluxDB 2 or 3 does, with the given statuses first and then with 204.</summary>
internal sealed class InfluxStub : IDisposable
{
    private readonly WebApplication application = WebServer.CreateBuilder(new IPEndPoint(IPAddress.Loopback, 0)).Build();

    public InfluxStub(string version, params int[] statuses)
    {
        application.Run(async context =>
        {
            if (version is not null)
                context.Response.Headers["X-Influxdb-Version"] = version;
            context.Response.StatusCode = 204;
            if (context.Request.Path == "/ping")
                return;
            var body = await new StreamReader(context.Request.Body).ReadToEndAsync();
            var status = context.Response.StatusCode = Writes.Count < statuses.Length ? statuses[Writes.Count] : 204;
            Writes.Add(
                new Write(
                    context.Request.Path + context.Request.QueryString,
                    context.Request.Headers.Authorization,
                    body,
                    status,
                    DateTime.UtcNow
                )
            );
            if (status == 0)
                await Task.Delay(Timeout.Infinite, context.RequestAborted);
            if (status == 429)
                context.Response.Headers.RetryAfter = "1";
            if (status != 204)
            {
                await context.Response.WriteAsJsonAsync(
                    new { code = "error", message = $"refused {context.Request.Headers.Authorization}" }
                );
            }
        });
        Url = WebServer.Start(application, "stub");
    }

    public string Url { get; }

    /// <summary>A status of 0 stands for no answer at all.</summary>
    public List<Write> Writes { get; } = [];

    public string[] Accepted =>
        [
            .. Writes
                .Where(write => write.Status == 204)
                .SelectMany(write => write.Body.Split('\n', StringSplitOptions.RemoveEmptyEntries)),
        ];

    public void Dispose() => ((IDisposable)application).Dispose();

    internal sealed record Write(string Target, string Authorization, string Body, int Status, DateTime At);
}
