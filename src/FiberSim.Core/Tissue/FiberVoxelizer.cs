using System.Runtime.InteropServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>Voxelises blocks of a fiber model. Each nested focus narrows the list of the capsules that matter.</summary>
internal sealed class FiberVoxelizer<T>(FiberTissue tissue) : IVoxelReader where T : unmanaged, ILanes<T>
{
    private readonly List<GridCapsule> _capsules = [];
    private readonly List<Shortlist> _shortlists = [];
    private int _depth;

    public bool Focus(in VoxelRange range) => Narrow(range).Count > 0;

    public bool Read(VoxelBlock block)
    {
        Shortlist shortlist = Narrow(block.Range);
        if (shortlist.Count == 0)
            return false;
        block.Clear<T>();
        Span<GridCapsule> capsules = CollectionsMarshal.AsSpan(_capsules);
        Shells[] shells = tissue.Shells;
        foreach (int index in shortlist.Indices.AsSpan(0, shortlist.Count))
            CapsulePainter<T>.Paint(capsules[index], shells[capsules[index].Shells], block);
        return true;
    }

    private Shortlist Narrow(in VoxelRange range)
    {
        while (_depth > 0 && !_shortlists[_depth - 1].Range.Contains(range))
            _depth--;
        if (_depth == _shortlists.Count)
            _shortlists.Add(new Shortlist());
        Shortlist shortlist = _shortlists[_depth];
        if (_depth == 0)
        {
            _capsules.Clear();
            tissue.Collect(range, _capsules);
            shortlist.TakeAll(_capsules.Count, range);
        }
        else
        {
            shortlist.TakeFrom(_shortlists[_depth - 1], CollectionsMarshal.AsSpan(_capsules), range);
        }
        _depth++;
        return shortlist;
    }
}
