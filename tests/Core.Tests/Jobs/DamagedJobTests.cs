using System.Text;
using CsCheck;
using OptCluster.Input;
using OptCluster.Input.Files;
using OptCluster.Jobs;
using OptCluster.Numerics;
using OptCluster.Tests.Formulas;

namespace OptCluster.Tests.Jobs;

/// <summary>Whatever is done to a job file, reading it ends in a job or in an <see cref="InputException"/>.</summary>
public sealed class DamagedJobTests
{
    private const int Cases = 4_000;

    private const string Yaml = """
        name: "sam\u0070le"
        seed: 1
        problem:
          variables:
            a: &a {min: 0, max: [1, 2], size: 2}
            b: {<<: *a, type: integer}
            c: {type: choice, values: [x, 'y', 3]}
          let: {d: sum(a) * 2}
          minimize: >
            d + sum(b)
          constraints:
            - a <= 1.5
          start: [{a: 0, b: [1, 1], c: x}]
        algorithm: {name: de, islands: 2, matrix: [[0.9, 0.1], [0.1, 0.9]]}
        stop: {evaluations: 1e3, time: 1m30s}
        """;

    private const string Json = """
        {"seed": 1, /* note */
         "problem": {"variables": {"a": {"min": 0, "max": [1, 2]}}, "minimize": "sum(a)", "start": [{"a": [0, 1]}],},
         "algorithm": "de", "stop": {"time": "2s", "target": -1e-3}}
        """;

    private static readonly Gen<char[]> Texts = Gen.Char["az09 :{é中я\n"].Array[1, 50];

    private static readonly string[] Splinters =
    [
        "\n", "\t", " ", ": ", "- ", ",", "[", "]", "{", "}", "\"", "'", "#", "&a ", "*a", "<<: ", "? ", "!", "!!str ",
        "|", ">", "%", "\\", "\\U7FFFFFFF", "\\ud800", "---\n", "...\n", "%YAML 9.9\n", "~", "null", "-", "0", "1e999",
        "99999999999999999999", "0,5", ".", "=", "\u0085", "\u2028", "\uFEFF", "😀", "/*", "//",
    ];

    [Theory]
    [InlineData("job.yaml", Yaml)]
    [InlineData("job.json", Json)]
    public void A_damaged_file_is_read_or_refused(string name, string text)
    {
        Assert.True(IsRead(() => new JobSource(name, text)));
        var random = new Rng(1, 0);

        var read = Enumerable.Range(0, Cases)
            .Select(_ => Damage(text, random))
            .Count(damaged => IsRead(() => new JobSource(name, damaged)));

        Assert.InRange(read, 1, Cases - 1);
    }

    [Fact]
    public void A_damaged_change_is_applied_or_refused()
    {
        string[] changes =
        [
            "problem.variables.a.max[1]=3",
            "algorithm.matrix.0.1=0.1",
            "stop={time: 5s, stall: 10}",
            "problem.constraints=[a >= 0]",
        ];
        var random = new Rng(2, 0);

        var read = Enumerable.Range(0, Cases / 4)
            .Select(i => Damage(changes[i % changes.Length], random))
            .Count(damaged => IsRead(() => new JobSource("job.yaml", Yaml) { Overrides = [damaged] }));

        Assert.InRange(read, 1, (Cases / 4) - 1);
    }

    [Fact]
    public void Any_bytes_are_refused() => Gen.Byte.Array[0, 200].ForSeededSamples(
        1_000, bytes => Assert.False(IsRead(() => new JobSource("job.yaml", TextDecoder.Decode(bytes, "job.yaml")))));

    [Fact]
    public void Any_text_survives_each_unicode_encoding() => Texts.ForSeededSamples(100, letters =>
    {
        var text = new string(letters);
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32];
        foreach (var encoding in encodings)
        {
            byte[] file = [.. encoding.Preamble, .. encoding.GetBytes(text.Replace("\n", "\r\n"))];
            Assert.Equal(text, TextDecoder.Decode(file, "f"));
        }
    });

    private static bool IsRead(Func<JobSource> source)
    {
        try
        {
            return JobReader.Read(source()) is not null;
        }
        catch (InputException)
        {
            return false;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException(
                $"This was neither read nor refused:\n{source().Text}\n{string.Join(' ', source().Overrides)}", error);
        }
    }

    private static string Damage(string text, Rng random)
    {
        for (var blows = 1 + random.Next(3); blows > 0 && text.Length > 0; blows--)
        {
            var at = random.Next(text.Length);
            var length = Math.Min(1 + random.Next(12), text.Length - at);
            text = random.Next(8) switch
            {
                0 => text[..at],
                1 or 2 => text.Remove(at, length),
                3 => text.Insert(random.Next(text.Length), text.Substring(at, length)),
                4 => text.Remove(at, 1).Insert(at, Splinters[random.Next(Splinters.Length)]),
                _ => text.Insert(at, Splinters[random.Next(Splinters.Length)]),
            };
        }

        return text;
    }
}
