namespace CMfgTwin.Studies;

/// <summary>A service's capacity, and its failures if the log has any: the mean working time between them, and the repairs.</summary>
internal sealed record FittedService(int Service, int Capacity, double BusyBetweenFailures, FittedEstimate? Repair);
