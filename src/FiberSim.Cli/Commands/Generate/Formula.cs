using System.Globalization;
using FiberSim.Core.Numerics;

namespace FiberSim.Cli.Commands;

/// <summary>Reads a parametric curve such as "t^3, t, 0": three formulas of t, by recursive descent.</summary>
internal sealed class Formula
{
    private const int LongestText = 1000;

    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["atan"] = Math.Atan,
        ["sinh"] = Math.Sinh,
        ["cosh"] = Math.Cosh,
        ["tanh"] = Math.Tanh,
        ["exp"] = Math.Exp,
        ["log"] = Math.Log,
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
    };

    private readonly string _text;
    private int _at;

    private Formula(string text) => _text = text;

    /// <exception cref="FormatException">The message says what is expected, and where.</exception>
    public static Func<double, Vec3> ParseCurve(string text)
    {
        if (text.Length > LongestText)
            throw new FormatException($"at most {LongestText} characters");
        var reader = new Formula(text.Replace("**", "^ ").Replace('−', '-'));
        Func<double, double> x = reader.SumBefore(','), y = reader.SumBefore(','), z = reader.Sum();
        return reader.Peek() is null ? t => new Vec3(x(t), y(t), z(t)) : throw reader.Expected("an operator or the end");
    }

    private Func<double, double> SumBefore(char closing)
    {
        Func<double, double> sum = Sum();
        return Take(closing) ? sum : throw Expected($"an operator or '{closing}'");
    }

    private Func<double, double> Sum()
    {
        Func<double, double> sum = Product();
        while (Peek() is '+' or '-')
        {
            bool adds = _text[_at++] == '+';
            Func<double, double> left = sum, right = Product();
            sum = adds ? t => left(t) + right(t) : t => left(t) - right(t);
        }
        return sum;
    }

    private Func<double, double> Product()
    {
        Func<double, double> product = Power();
        while (Peek() is '*' or '/')
        {
            bool multiplies = _text[_at++] == '*';
            Func<double, double> left = product, right = Power();
            product = multiplies ? t => left(t) * right(t) : t => left(t) / right(t);
        }
        return product;
    }

    /// <summary>A sign binds less than a power, and powers group to the right: −t^2^3 is −(t^(2^3)).</summary>
    private Func<double, double> Power()
    {
        if (Take('+'))
            return Power();
        if (Take('-'))
        {
            Func<double, double> positive = Power();
            return t => -positive(t);
        }
        Func<double, double> radix = Atom();
        if (!Take('^'))
            return radix;
        Func<double, double> exponent = Power();
        return t => Math.Pow(radix(t), exponent(t));
    }

    private Func<double, double> Atom()
    {
        if (Take('('))
            return SumBefore(')');
        int start = _at;
        string word = ReadWord();
        if (word == "t")
            return t => t;
        if (word == "pi")
            return _ => Math.PI;
        if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            return _ => number;
        if (Functions.TryGetValue(word, out Func<double, double>? function) && Take('('))
        {
            Func<double, double> argument = SumBefore(')');
            return t => function(argument(t));
        }
        _at = start;
        throw Expected($"a number, t, pi or one of {string.Join(", ", Functions.Keys.Select(name => $"{name}()"))}");
    }

    /// <summary>A name or a number, whose exponent may have a sign.</summary>
    private string ReadWord()
    {
        int start = _at;
        bool IsExponentSign() =>
            _text[_at] is '+' or '-' && _at > start && _text[_at - 1] is 'e' or 'E' && !char.IsLetter(_text[start]);
        while (_at < _text.Length && (char.IsAsciiLetterOrDigit(_text[_at]) || _text[_at] == '.' || IsExponentSign()))
            _at++;
        return _text[start.._at];
    }

    private char? Peek()
    {
        while (_at < _text.Length && char.IsWhiteSpace(_text[_at]))
            _at++;
        return _at < _text.Length ? _text[_at] : null;
    }

    private bool Take(char symbol)
    {
        bool isNext = Peek() == symbol;
        _at += isNext ? 1 : 0;
        return isNext;
    }

    private FormatException Expected(string what) =>
        new($"three formulas as in \"20*t^3, 20*t, 0\", with {what} at character {_at + 1}");
}
