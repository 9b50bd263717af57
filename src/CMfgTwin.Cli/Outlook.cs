namespace CMfgTwin.Cli;

/// <summary>What can be said of long work beside its pace.</summary>
/// <param name="MayEndSooner">Whether its findings can end it, as when a precision is reached.</param>
/// <param name="OffersStudyLimit">Whether the user could have bounded it with --study-limit, and has not.</param>
internal sealed record Outlook(bool MayEndSooner = false, bool OffersStudyLimit = false);
