using OptCluster.Formulas.Library;
using OptCluster.Formulas.Terms;
using OptCluster.Input;

namespace OptCluster.Formulas.Parsing;

/// <summary>
/// Gathers the places where a formula means something else in another language. Once the whole formula has shown where
/// it comes from, those that matter become warnings.
/// </summary>
internal sealed class Doubts(Lexer tokens)
{
    private const string Log = "log";
    private const string Pasted = "pasted";

    private static readonly Doubt CapitalLog = new(
        Log,
        _ => true,
        "LOG is the natural logarithm here, but in Excel it has base 10. Write LOG10 for base 10, or LN for the natural one.");

    private static readonly Doubt ExcelLog = CapitalLog with { Matters = From(Origins.Excel) };

    private static readonly Doubt CapitalAngle = new(
        Pasted,
        _ => true,
        "ATAN2 takes y and then x here, but in Excel x and then y. Write arctan2(y, x).");

    private static readonly Doubt ExcelAngle = CapitalAngle with { Matters = From(Origins.Excel) };

    private static readonly Doubt NegatedPower = new(
        Pasted,
        From(Origins.Excel),
        "-x^2 is -(x^2) here, but in Excel it is (-x)^2. Write the brackets that you mean.");

    private static readonly Doubt PowerOfPower = new(
        Pasted,
        From(Origins.Excel | Origins.Matlab),
        "a^b^c is a^(b^c) here, but in Excel and MATLAB it is (a^b)^c. Write the brackets that you mean.");

    private static readonly Doubt MatlabProduct = new(
        Pasted,
        From(Origins.Matlab),
        "* multiplies element by element here, but in MATLAB it is the matrix product. "
            + "Write @ for the matrix product, or .* for element by element.");

    private static readonly Doubt LikelyProduct = MatlabProduct with { Matters = origins => !origins.HasFlag(Origins.Python) };

    private static readonly Doubt Spread = new(
        Pasted,
        From(Origins.Excel | Origins.Matlab),
        "std and var divide by n here, but in MATLAB and Excel by n - 1. Add ddof=1 for n - 1, or ddof=0 for n.");

    private static readonly Doubt Columns = new(
        Pasted,
        From(Origins.Matlab),
        "this takes a matrix as NumPy does, but MATLAB works on each column, or has another norm. "
            + "Add axis=0 for MATLAB's columns, or write it with np. for NumPy's meaning.");

    private static readonly Doubt Halves = new(
        Pasted,
        From(Origins.Excel | Origins.Matlab),
        "round takes halves to the even number here, but in MATLAB and Excel away from zero. "
            + "Write ROUND(x, 0) for away from zero, or np.round(x) for even.");

    private static readonly Doubt CapitalExtreme = new(
        Pasted,
        _ => true,
        "MAX and MIN compare an array element by element here, but Excel gives one number for all their arguments. "
            + "Write MAX(MAX(x), 0) for one number, or maximum(x, 0) for each element; likewise MIN and minimum.");

    private static readonly Doubt Bitwise = new(
        Pasted,
        origins => !origins.HasFlag(Origins.Matlab),
        "& and | take any number but 0 as true here, but in Python they work on its bits. "
            + "Write k % 2 for k & 1, and k // 2^n % 2 for bit n. If you mean tests, write the words 'and' and 'or'.");

    /// <summary>Where each first arose. Once in a formula is enough.</summary>
    private readonly OrderedDictionary<Doubt, int> offsets = [];

    /// <summary>The first call that a sheet could mean for a whole range, or for each row if it is filled down.</summary>
    private Token? rangeOrRows;

    public void OnBitwise(Token symbol) => offsets.TryAdd(Bitwise, symbol.Start);

    public void OnPowerOfPower(Token symbol) => offsets.TryAdd(PowerOfPower, symbol.Start);

    public void OnNegatedPower(Token symbol, Term exponent)
    {
        if (exponent is not Constant { Values: [var power] } || !double.IsOddInteger(power))
        {
            offsets.TryAdd(NegatedPower, symbol.Start);
        }
    }

    public void OnStar(Token symbol, Term left, Term right)
    {
        static bool IsSquare(Term term) => term is Constant { Shape: (2, var rows, var columns) } && rows == columns;

        if (left.Length == 1 || right.Length == 1 || (left.Shape.Rank < 2 && right.Shape.Rank < 2))
        {
            return;
        }

        // A*x <= b is the usual way to write linear constraints, with no other sign of MATLAB.
        var isLikely = (left is Constant { Shape.Rank: 2 } && right is { Shape.Rank: 1 } and not Constant)
            || (left is { Shape.Rank: 1 } and not Constant && IsSquare(right));
        offsets.TryAdd(isLikely ? LikelyProduct : MatlabProduct, symbol.Start);
    }

    /// <summary>For a call without a prefix. <paramref name="named"/> lists the arguments that it gives by name.</summary>
    public void OnCall(Token name, Spelling spelling, Function function, List<Term> unnamed, ICollection<string> named)
    {
        var isCapital = spelling == Spelling.Capitals;
        var mixesArrays = function.TakesPairs && unnamed.Exists(argument => argument.Length > 1);
        if (mixesArrays && name.Value.ToLowerInvariant() is "max" or "min" or "and" or "or")
        {
            rangeOrRows ??= name;
        }

        var doubt = (name.Value.ToLowerInvariant(), unnamed) switch
        {
            ("log", [_]) => isCapital ? CapitalLog : ExcelLog,
            ("atan2", _) => isCapital ? CapitalAngle : ExcelAngle,
            ("max" or "min", _) when mixesArrays && isCapital => CapitalExtreme,
            ("round", _) when !isCapital || unnamed.Count == 1 => Halves,
            ("std" or "var", _) when function.HasAxis && !named.Contains("ddof") => Spread,
            ("dot", [{ Shape.Rank: 2 }, { Shape.Rank: 2 }]) => Columns,
            (_, [{ Shape.Rank: 2 }, ..]) when function.HasAxis && !named.Contains("axis") => Columns,
            _ => null,
        };
        if (doubt is not null)
        {
            offsets.TryAdd(doubt, name.Start);
        }
    }

    public void Report(Reading reading)
    {
        // Only a formula with no sign of Excel can be in a stored job, and so has a value to keep.
        if (rangeOrRows is { } call && tokens.Origins.HasFlag(Origins.Excel))
        {
            throw tokens.Error(call.Start, AdviseOnRange(call.Value.ToUpperInvariant()));
        }

        foreach (var (doubt, offset) in offsets.Where(each => each.Key.Matters(tokens.Origins)))
        {
            reading.Warn(tokens.PlaceOf(offset), doubt.Code, doubt.Message);
        }
    }

    private static string AdviseOnRange(string function)
    {
        var (whole, each) = function switch
        {
            "MAX" => ("MAX(MAX(x), 0)", "maximum(x, 0)"),
            "MIN" => ("MIN(MIN(x), 0)", "minimum(x, 0)"),
            "AND" => ("all(a and b)", "(a and b)"),
            _ => ("any(a or b)", "(a or b)"),
        };
        return $"With an array among its arguments, Excel's {function} gives one value, unless it is filled down. "
            + $"For one value write {whole}, and for a value in each row write {each}.";
    }

    private static Func<Origins, bool> From(Origins any) => origins => (origins & any) != Origins.None;

    private sealed record Doubt(string Code, Func<Origins, bool> Matters, string Message);
}
