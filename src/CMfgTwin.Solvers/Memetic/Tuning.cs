namespace CMfgTwin.Solvers;

internal static class Tuning
{
    private static int Get(string name, int value) => int.TryParse(Environment.GetEnvironmentVariable("T" + name), out var v) ? v : value;
    public static readonly int A = Get("A", 4), B = Get("B", 4), C = Get("C", 10), D = Get("D", 0), E = Get("E", 0), F = Get("F", 0), G = Get("G", 0), H = Get("H", 0), I = Get("I", 0), J = Get("J", 0);
}
