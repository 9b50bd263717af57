namespace CMfgTwin.Studies;

public sealed record Interval(double Low, double High);
