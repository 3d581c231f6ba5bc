namespace FiberSim.Core.Formats.Text;

/// <summary>
/// The lone numbers in a list of strands from CACTUS: the edge of its box, the number of strands, and before each strand the
/// number of its points.
/// </summary>
internal sealed class StrandCounts
{
    private int _numbers;
    private double _strandsLeft, _pointsLeft;

    /// <summary>What is missing at the file's end, if anything.</summary>
    public string? Missing => _numbers < 3 || _strandsLeft > 0 || _pointsLeft > 0
        ? $"it ends {_strandsLeft} strands and {_pointsLeft} points before its counts do"
        : null;

    /// <returns>False if no number, or no such number, may stand here.</returns>
    public bool TakeNumber(double number)
    {
        if (++_numbers == 1)
            return true;
        bool fits = double.IsInteger(number) && number >= 0 && _pointsLeft == 0 && (_numbers == 2 || _strandsLeft > 0);
        (_strandsLeft, _pointsLeft) = _numbers == 2 ? (number, 0) : (_strandsLeft - 1, number);
        return fits;
    }

    /// <returns>False if the strand has all its points already.</returns>
    public bool TakePoint() => _pointsLeft-- > 0;
}
