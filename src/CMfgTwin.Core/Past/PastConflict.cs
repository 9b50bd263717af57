namespace CMfgTwin.Core;

/// <summary>Why an entry of a state cannot be, given the others. The key is the one of the entry that is to blame.</summary>
internal sealed record PastConflict(PastOperation Operation, string Key, FormattableString Message);
