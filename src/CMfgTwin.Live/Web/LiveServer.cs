using System.Text;
using System.Text.Json;
using CMfgTwin.Telemetry;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Data.Sqlite;

namespace CMfgTwin.Live;

/// <summary>The routes of the live twin.</summary>
internal sealed class LiveServer : IAsyncDisposable
{
    private const int LargestBody = 4 << 20;
    private const int MostWhatIfs = 2;

    private readonly LiveTwin twin;
    private readonly Forecaster forecaster;
    private readonly PromiseBook promises;
    private readonly Gate gate;
    private readonly LiveJson documents;
    private readonly RunMetrics metrics;
    private readonly Dictionary<string, (string Method, RequestDelegate Handle)> routes;
    private readonly WebApplication application;
    private readonly SemaphoreSlim whatIfs = new(MostWhatIfs);

    public LiveServer(LiveTwin twin, Forecaster forecaster, PromiseBook promises, Gate gate, RunInfo run)
    {
        this.twin = twin;
        this.forecaster = forecaster;
        this.promises = promises;
        this.gate = gate;
        documents = new LiveJson(twin.Model.Scenario, twin.Settings);
        metrics = new RunMetrics(run, twin.Model.Scenario);
        routes = new()
        {
            ["/events"] = (HttpMethods.Post, TakeAsync),
            ["/what-if"] = (HttpMethods.Post, ImagineAsync),
            ["/state"] = (HttpMethods.Get, async context =>
                await SendAsync(context, await forecaster.CaughtUpAsync(context.RequestAborted), documents.WriteState)
            ),
            ["/plan"] = (HttpMethods.Get, async context =>
                await SendAsync(context, await forecaster.ViewAsync(context.RequestAborted), documents.WritePlan)
            ),
            ["/forecast"] = (HttpMethods.Get, async context =>
                await SendAsync(context, await forecaster.ForecastAsync(context.RequestAborted), (json, found) =>
                    documents.WriteForecast(json, found.Outlook, found.Orders)
                )
            ),
            ["/promises"] = (HttpMethods.Get, ReviewAsync),
            ["/"] = (HttpMethods.Get, context => ShowAsync(context, isWhole: true)),
            ["/content"] = (HttpMethods.Get, context => ShowAsync(context, isWhole: false)),
            ["/healthz"] = (HttpMethods.Get, context =>
                SendAsync(context, "ok", (json, status) => json.WriteString("status", status))
            ),
            ["/metrics"] = (HttpMethods.Get, MeasureAsync),
            ["/openapi.json"] = (HttpMethods.Get, DescribeAsync),
        };
        application = WebServer.CreateBuilder(gate.Endpoint).Build();
        application.Run(AnswerAsync);
        Url = WebServer.Start(application, "--urls");
    }

    public string Url { get; }

    /// <summary>In ticks. Null where the twin's now is the latest that was reported.</summary>
    public Func<double>? WallClock { get; init; }

    /// <summary>The forecaster should be closing by then, so that no request holds it up.</summary>
    public async ValueTask DisposeAsync()
    {
        await application.StopAsync(new CancellationTokenSource(Forecaster.Patience / 5).Token);
        await application.DisposeAsync();
    }

    private static Task SendAsync<T>(HttpContext context, T value, Action<Utf8JsonWriter, T> write) =>
        SendAsync(context, "application/json", stream => Json.Write(stream, json => write(json, value)));

    private static async Task SendAsync(HttpContext context, string type, Action<Stream> write)
    {
        using var body = new MemoryStream();
        write(body);
        context.Response.ContentType = type;
        context.Response.ContentLength = body.Length;
        await context.Response.Body.WriteAsync(body.GetBuffer().AsMemory(0, (int)body.Length), context.RequestAborted);
    }

    private static Task DescribeAsync(HttpContext context) =>
        SendAsync(context, "application/json", stream =>
            typeof(LiveServer).Assembly.GetManifestResourceStream("openapi.json")?.CopyTo(stream)
        );

    private async Task AnswerAsync(HttpContext context)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "SAMEORIGIN";
        try
        {
            gate.Check(request);
            if (!routes.TryGetValue(request.Path.Value ?? "", out var route))
                throw new RefusalException(404, $"there is nothing here. Choose from {string.Join(", ", routes.Keys)}.");
            if (route.Method != request.Method)
                throw new RefusalException(405, $"use {headers.Allow = route.Method}.");
            await route.Handle(context);
        }
        catch (Exception exception) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var status = context.Response.StatusCode = exception switch
            {
                RefusalException refusal => refusal.Status,
                BadHttpRequestException bad => bad.StatusCode,
                InputException => 422,
                SqliteException or OperationCanceledException => 503,
                _ => 500,
            };
            await SendAsync(context, "application/problem+json", stream => Json.Write(stream, json =>
                {
                    json.WriteString("type", "about:blank");
                    json.WriteString("title", ReasonPhrases.GetReasonPhrase(status));
                    json.WriteNumber("status", status);
                    json.WriteString("detail", exception.Message);
                }));
        }
    }

    private async Task<List<LiveEvent>> ReadAsync(HttpContext context, bool needsIds)
    {
        var reader = context.Request.BodyReader;
        var body = await reader.ReadAtLeastAsync(
            context.Request.ContentLength > LargestBody ? 0 : LargestBody + 1,
            context.RequestAborted
        );
        var bytes = System.Buffers.BuffersExtensions.ToArray(body.Buffer);
        reader.AdvanceTo(body.Buffer.End);
        if (bytes.Length > LargestBody || context.Request.ContentLength > LargestBody)
            throw new RefusalException(413, $"a body has at most {LargestBody >> 20} MB. Send several batches.");
        return twin.Reader.Read(bytes, WallClock?.Invoke() ?? twin.Now, needsIds);
    }

    private async Task TakeAsync(HttpContext context)
    {
        var events = await ReadAsync(context, needsIds: true);
        RefuseDistant(events);
        await SendAsync(context, twin.Take(events), (json, accepted) =>
        {
            json.WriteNumber("accepted", accepted);
            json.WriteNumber("duplicates", events.Count - accepted);
        });
    }

    /// <summary>Now never goes back, so a mistyped date would spoil all that follows.</summary>
    private void RefuseDistant(List<LiveEvent> events)
    {
        var scenario = twin.Model.Scenario;
        if (scenario.Start is null)
            return;
        var (now, lead, words) = WallClock is { } clock
            ? (clock(), TimeSpan.FromHours(1), "an hour after the wall clock.")
            : (twin.Now, TimeSpan.FromDays(366), "a year after now. If that is right, go there by ticks.");
        var horizon = now + Ticks.From(lead.TotalSeconds / scenario.Units.Seconds);
        if (events.Find(report => report.At > horizon) is { } distant)
            throw new RefusalException(422, $"event {distant.Id}: it lies more than {words}");
    }

    private async Task ImagineAsync(HttpContext context)
    {
        var events = await ReadAsync(context, needsIds: false);
        if (!await whatIfs.WaitAsync(0))
        {
            context.Response.Headers.RetryAfter = "1";
            throw new RefusalException(429, $"{MostWhatIfs} what-ifs are running already. Try again shortly.");
        }

        try
        {
            using var abort = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, forecaster.Closing);
            var current = await forecaster.ViewAsync(context.RequestAborted);
            var outlook = await Task.Factory.StartNew(
                () => twin.Imagine(events, abort.Token),
                abort.Token,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );

            // Time that passes with no work reported delays the orders too, and must not be laid to the events.
            var baseline =
                outlook.State.Now > current.Outlook.State.Now
                    ? twin.Imagine([new LiveEvent("", LiveEventType.Tick, outlook.State.Now, "")], abort.Token)
                        .ForecastAsync(abort.Token)
                    : current.Forecast.Value;
            var before = await baseline;
            var after = await outlook.ForecastAsync(abort.Token);
            await SendAsync(context, outlook, (json, imagined) => documents.WriteWhatIf(json, imagined, after, before));
        }
        finally
        {
            whatIfs.Release();
        }
    }

    private Task ReviewAsync(HttpContext context)
    {
        var order = context.Request.Query["order"].FirstOrDefault();
        if (order is not null && twin.Look().State.Orders.Select(known => known.Order.Id) is var ids && !ids.Contains(order))
            throw RefusalException.Unknown("order", order, ids);
        return SendAsync(context, promises.Review(), (json, review) =>
            new PromiseJson(twin.Model.Scenario).Write(json, review, order)
        );
    }

    private async Task ShowAsync(HttpContext context, bool isWhole)
    {
        var page = LivePage.Of(await forecaster.ForecastAsync(context.RequestAborted), twin.Settings);
        new PromiseSection(promises.Review(), new Readout(twin.Model.Scenario)).AddTo(page);
        await SendAsync(
            context,
            "text/html; charset=utf-8",
            isWhole ? page.WriteTo : stream => stream.Write(Encoding.UTF8.GetBytes(page.Content))
        );
    }

    private Task MeasureAsync(HttpContext context)
    {
        var snapshot = twin.Look();
        metrics.SetShop(snapshot.State);
        if (forecaster.Latest() is { } forecast)
            metrics.SetForecast(forecast.OpenOrders);
        foreach (var (dates, score) in promises.Review().Scores)
            metrics.SetPromises(dates, score);
        metrics.Count("events_total", "The events that were accepted.", snapshot.Events);
        metrics.Count("reschedules_total", "The new plans that were made.", snapshot.State.Plan.Reschedules);
        return metrics.ServeAsync(context);
    }
}
