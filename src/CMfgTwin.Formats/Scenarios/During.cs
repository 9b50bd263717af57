namespace CMfgTwin.Formats;

/// <summary>For how long an operation holds a person or a tool.</summary>
internal enum During
{
    Operation,
    Setup,
}
