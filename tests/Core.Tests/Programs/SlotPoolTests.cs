using OptCluster.Programs;
using OptCluster.Running;

namespace OptCluster.Tests.Programs;

public sealed class SlotPoolTests
{
    [Fact]
    public async Task A_job_that_comes_later_gets_its_half_of_the_slots_and_cancelling_kills_what_runs()
    {
        using var first = new ShellProgram(
            $"[ -e \"$notes/go\" ] && {ShellProgram.Hang}; next; until [ -e \"$notes/go\" ]; do sleep 0.05; done; echo $x");
        using var second = new ShellProgram($"next; {ShellProgram.Hang}");
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        await using var worker = Worker.Local(4);
        Task Start(ShellProgram program) =>
            new InProcessRun(program.Load(), pool: null, worker).Finish(cancellation.Token).AsTask();
        async Task Until(Func<bool> holds)
        {
            while (!holds())
            {
                await Task.Delay(20, cancellation.Token);
            }
        }

        var firstRun = Start(first);
        await Until(() => first.Calls.Length == 4);
        var secondRun = Start(second);
        first.Folder.Write("go", "");
        await Until(() => first.Notes("children").Length + second.Notes("children").Length == 4);

        Assert.Equal((2, 2), (first.Notes("children").Length, second.Notes("children").Length));
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(firstRun, secondRun));
        await Task.WhenAll(first.ChildrenDie(), second.ChildrenDie());
    }
}
