namespace FiberSim.Core.Formats.Text;

/// <summary>Watches a table's points and commas, so that a thousands separator is never taken for a decimal mark.</summary>
internal sealed class DecimalMarks(string path)
{
    private int _pointLine, _commaLine;
    private string? _comma;
    private bool _isCommaDecimal;

    public bool HasSeenPoint => _pointLine > 0;

    public void NotePoint(int line) => _pointLine = HasSeenPoint ? _pointLine : line;

    public void Note(string number, char separator, int line)
    {
        if (number.Contains('.'))
            NotePoint(line);
        if (number.TrimStart('-', '+', '−').Split(',') is not [var whole, var decimals])
            return;
        if (_comma is null)
            (_comma, _commaLine) = (number, line);
        // Spreadsheets choose semicolons because the comma is their decimal mark.
        _isCommaDecimal |= separator == ';' || decimals.Length != 3 || whole is not [>= '1' and <= '9', ..] || whole.Length > 3;
    }

    /// <summary>Refuses a table whose numbers can be read in two ways.</summary>
    public void Check()
    {
        if (_comma is not null && HasSeenPoint)
        {
            throw new InputException(
                $"{path}:{_commaLine}: '{_comma}' has a comma, and line {_pointLine} has a point, so one of them " +
                "may group thousands; use one decimal mark throughout, and no thousands separators");
        }
        if (_comma is not null && !_isCommaDecimal)
        {
            throw new InputException($"{path}:{_commaLine}: the comma in '{_comma}' may be a decimal mark or group thousands; " +
                "write decimal points, or separate the columns with semicolons");
        }
    }
}
