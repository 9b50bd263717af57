namespace CMfgTwin.Simulation;

internal sealed class KeepPolicy() : Policy("keep")
{
    protected internal override Triggers Heeds => Triggers.None;

    internal override bool MovesWork => false;

    protected internal override Plan? React(Situation situation) => null;
}
