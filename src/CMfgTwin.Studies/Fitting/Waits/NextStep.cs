namespace CMfgTwin.Studies;

/// <summary>A kind of step at which an open order may be seen next, its chance, and the services that usually do it.</summary>
internal sealed record NextStep(int Step, double Chance, ServiceTimeline[] Services);
