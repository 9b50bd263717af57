namespace CMfgTwin.Core;

/// <summary>One way to do a step.</summary>
public sealed record Option(string Service, Offer Offer);
