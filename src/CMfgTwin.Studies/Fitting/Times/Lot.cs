namespace CMfgTwin.Studies;

/// <summary>The work of one logged operation, in the scenario's unit. Its product is -1 where the log names none.</summary>
internal readonly record struct Lot(int Service, int Product, float Pieces, double Time)
{
    public (int Service, int Product) Cell => (Service, Product);
}
