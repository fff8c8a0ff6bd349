using System.Text;
using CsCheck;
using OptCluster.Input;
using OptCluster.Programs;
using OptCluster.Programs.Protocol;
using OptCluster.Tests.Formulas;

namespace OptCluster.Tests.Programs;

public sealed class AnswerTests
{
    private static readonly OutputLayout MassAndLoads =
        new([new Output("mass", 1, IsArray: false), new Output("loads", 2, IsArray: true)]);

    [Theory]
    [InlineData("3.5\n", 3.5)]
    [InlineData("\uFEFF  -1.5E+02 \r\n", -150)]
    [InlineData(".5", 0.5)]
    [InlineData("step 1\n7\n50%\r8\ndone\n", 8)]
    [InlineData("{\"value\": 2, \"note\": \"NaN\", \"residual\": NaN}\n", 2)]
    [InlineData("{\"value\": true}\n", 1)]
    [InlineData("4\n{'value': 1}\n[2]\n0,5\n1 2\n", 4)]
    public void The_last_answer_counts_and_the_rest_is_log(string output, double value) =>
        Assert.Equal([value], Read(output, OutputLayout.Default).LastAnswer.Outputs);

    [Theory]
    [InlineData("nan")]
    [InlineData("-nan")]
    [InlineData("-inf")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    [InlineData("{\"value\": null}")]
    [InlineData("{\"value\": -Infinity}")]
    [InlineData("{\"value\": 1e999}")]
    public void A_number_that_is_not_finite_is_an_answer_that_fails(string line) =>
        Assert.Equal("the output 'value' is null, NaN or infinite", Read($"1\n{line}\n", OutputLayout.Default).LastAnswer.Error);

    [Theory]
    [InlineData("{\"loads\": [1, 2]}", "'mass' is missing")]
    [InlineData("{\"mass\": \"3\", \"loads\": [1, 2]}", "'mass' must be a number")]
    [InlineData("{\"mass\": 3, \"loads\": [1, 2, 3]}", "'loads' must be a list of 2 numbers")]
    [InlineData("{\"mass\": 3, \"loads\": 1}", "'loads' must be a list of 2 numbers")]
    [InlineData("{\"mass\": 3, \"loads\": [1, NaN]}", "'loads' is null, NaN or infinite")]
    [InlineData("3", "a JSON object with mass, loads is required")]
    public void A_wrong_answer_names_the_output(string line, string error) =>
        Assert.Contains(error, Read(line, MassAndLoads).LastAnswer.Error);

    [Fact]
    public void Outputs_are_laid_out_in_the_jobs_order() =>
        Assert.Equal([3.0, 1, 2], Read("{\"loads\": [1, 2], \"mass\": 3}", MassAndLoads).LastAnswer.Outputs);

    [Fact]
    public void Long_lines_and_logs_are_cut()
    {
        var padding = new string('x', Limits.ProgramLineBytes);
        var transcript =
            Read($"{padding}{padding}\n\u001b[31mthe end\n{{\"value\": 1, \"pad\": \"{padding}\"}}\n", OutputLayout.Default);
        var error = transcript.Log.Fail("it broke").Error;

        Assert.Contains("longer than the limit", transcript.LastAnswer.Error);
        Assert.EndsWith("xx |  [31mthe end)", error);
        Assert.InRange(error.Length, 0, LogTail.KeptBytes + 50);
    }

    [Fact]
    public void Any_output_in_any_pieces_reads_as_it_does_whole()
    {
        string[] parts =
        [
            "{", "}", "\"value\"", ":", ",", "[", "]", "1", "-2e3", "NaN", "\"", "\\", "\"\\ud800\"", "\n", "\r", " ",
            "é", "{\"value\":", "}\n",
        ];
        var outputs = Gen.Int[0, parts.Length - 1].Select(part => parts[part]).Array[0, 30];
        Gen.Select(outputs, Gen.Int[1, 7]).ForSeededSamples(2_000, sample =>
        {
            var text = string.Concat(sample.Item1);
            var (whole, pieces) = (Read(text, OutputLayout.Default), Read(text, OutputLayout.Default, sample.Item2));

            Assert.Equal((whole.Answers, whole.LastAnswer?.Error), (pieces.Answers, pieces.LastAnswer?.Error));
            Assert.Equal(whole.LastAnswer?.Outputs, pieces.LastAnswer?.Outputs);
        });
    }

    private static Transcript Read(string output, OutputLayout layout, int piece = 1 << 16)
    {
        var transcript = new Transcript(layout);
        foreach (var bytes in Encoding.UTF8.GetBytes(output).Chunk(piece))
        {
            transcript.Append(bytes);
        }

        transcript.EndLine();
        return transcript;
    }
}
