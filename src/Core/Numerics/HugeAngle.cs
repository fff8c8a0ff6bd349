namespace OptCluster.Numerics;

/// <summary>
/// Payne and Hanek's reduction of an angle modulo a full turn. For any one angle, only a short window of the bits of
/// 2/π affects the result.
/// </summary>
internal static class HugeAngle
{
    /// <summary>The bits of 2/π, after one word for the zeros before the point.</summary>
    private static ReadOnlySpan<ulong> TwoOverPi =>
    [
        0x0000000000000000, 0xA2F9836E4E441529, 0xFC2757D1F534DDC0, 0xDB6295993C439041, 0xFE5163ABDEBBC561,
        0xB7246E3A424DD2E0, 0x06492EEA09D1921C, 0xFE1DEB1CB129A73E, 0xE88235F52EBB4484, 0xE99C7026B45F7E41,
        0x3991D639835339F4, 0x9C845F8BBDF9283B, 0x1FF897FFDE05980F, 0xEF2F118B5A0A6D1F, 0x6D367ECF27CB09B7,
        0x4F463F669E5FEA2D, 0x7527BAC7EBE5F17B, 0x3D0739F78A5292EA, 0x6BFB5FB11F8D5D08, 0x56033046FC7B6BAB,
    ];

    /// <summary>
    /// Splits an angle of at least 1 into whole quarter turns, modulo four, and a fraction of at most half a quarter
    /// turn. The fraction is <c>High + Low</c>.
    /// </summary>
    public static (long Turns, double High, double Low) InQuarterTurns(double angle)
    {
        if (!double.IsFinite(angle))
        {
            return (0, double.NaN, double.NaN);
        }

        var exponent = Math.ILogB(angle) - 52;
        var significand = (ulong)Math.ScaleB(Math.Abs(angle), -exponent);

        // Earlier bits of 2/π add only whole turns. The product has two bits before the point and 126 after it.
        var first = exponent + 62;
        var product = ((UInt128)(significand * Window(first)) << 64)
            + Math.BigMul(significand, Window(first + 64))
            + (Math.BigMul(significand, Window(first + 128)) >> 64);
        var turns = (long)((product + (UInt128.One << 125)) >> 126);
        var fraction = (Int128)(product << 2);
        var high = (double)fraction;
        var low = (double)(fraction - (Int128)high);
        var sign = Math.Sign(angle);
        return (sign * turns, sign * Math.ScaleB(high, -128), sign * Math.ScaleB(low, -128));
    }

    /// <summary>64 consecutive bits of <see cref="TwoOverPi"/>.</summary>
    private static ulong Window(int firstBit)
    {
        var word = firstBit / 64;
        var twoWords = new UInt128(TwoOverPi[word], TwoOverPi[word + 1]);
        return (ulong)(twoWords >> (64 - (firstBit % 64)));
    }
}
