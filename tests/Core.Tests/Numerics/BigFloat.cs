using System.Numerics;

namespace OptCluster.Tests.Numerics;

/// <summary>A floating-point number of 256 bits that neither overflows nor underflows.</summary>
internal readonly struct BigFloat
{
    public const int Precision = 256;

    private readonly BigInteger digits;
    private readonly int exponent;

    private BigFloat(BigInteger digits, int exponent)
    {
        var excess = (int)BigInteger.Abs(digits).GetBitLength() - Precision;
        (this.digits, this.exponent) = (digits >> excess, exponent + excess);
    }

    public int Sign => digits.Sign;

    /// <summary>The exponent of the leading bit.</summary>
    public int Magnitude => digits.IsZero ? int.MinValue / 2 : exponent + Precision - 1;

    public static implicit operator BigFloat(double x)
    {
        var last = x == 0 ? 0 : Math.ILogB(x) - 52;
        return new(new BigInteger(Math.ScaleB(x, -last)), last);
    }

    public static BigFloat operator -(BigFloat x) => new(-x.digits, x.exponent);

    public static BigFloat operator +(BigFloat a, BigFloat b)
    {
        var (large, small) = a.Magnitude >= b.Magnitude ? (a, b) : (b, a);
        return small.Sign == 0 ? large : new(large.digits + (small.digits >> (large.exponent - small.exponent)), large.exponent);
    }

    public static BigFloat operator -(BigFloat a, BigFloat b) => a + -b;

    public static BigFloat operator *(BigFloat a, BigFloat b) => new(a.digits * b.digits, a.exponent + b.exponent);

    public static BigFloat operator /(BigFloat a, BigFloat b) =>
        new((a.digits << Precision) / b.digits, a.exponent - b.exponent - Precision);

    public BigFloat Abs() => Sign < 0 ? -this : this;

    public BigFloat ScaleB(int twos) => new(digits, exponent + twos);

    /// <summary>The nearest double, or its neighbour if this is almost halfway between them.</summary>
    public double ToDouble() => Math.ScaleB((double)(long)(digits >> (Precision - 62)), exponent + Precision - 62);
}
