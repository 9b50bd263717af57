namespace CMfgTwin.Live;

/// <summary>The shop at one revision of the log, and its forecast once that is asked for.</summary>
internal sealed record LiveView(long Revision, bool IsReplanning, Outlook Outlook, Lazy<Task<List<OrderResult>>> Forecast);
