using System.Text;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Models;

/// <summary>Writes little-endian numbers and plain text, and leaves its stream open.</summary>
internal sealed class BinaryOutput(Stream stream) : BinaryWriter(stream, Encoding.ASCII, leaveOpen: true)
{
    public void WriteText(string text) => Write(Encoding.ASCII.GetBytes(text));

    public void WriteSingles(Vec3 vector)
    {
        Write((float)vector.X);
        Write((float)vector.Y);
        Write((float)vector.Z);
    }

    /// <summary>Fills with zeros up to a position.</summary>
    public void PadTo(long position) => Write(new byte[position - OutStream.Position]);
}
