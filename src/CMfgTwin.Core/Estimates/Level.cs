namespace CMfgTwin.Core;

/// <summary>Which of an estimate's three values to take.</summary>
public enum Level
{
    Low,
    Nominal,
    High,
}
