using Microsoft.Extensions.Logging;
using OptCluster.Grains.Diagnostics;
using OptCluster.Grains.Silos;
using OptCluster.Grains.Storage;
using OptCluster.Running;
using OptCluster.Running.Studies;
using Orleans.Concurrency;

namespace OptCluster.Grains.Studies;

/// <param name="Wanted">The trials to run.</param>
/// <param name="Finished">Those that are done. It only grows at its end, so a reader's place in it holds across a recovery.</param>
/// <param name="Strikes">How often a silo was lost since a trial last finished.</param>
/// <param name="Error">Why the study has stopped short.</param>
[GenerateSerializer, Immutable, Alias("study-record")]
internal sealed record StudyRecord(int[] Wanted, Trial[] Finished, int Strikes, string? Error)
{
    public bool IsOver => Error is not null || Finished.Length == Wanted.Length;
}

[GrainType("study"), Reentrant]
internal sealed class StudyGrain(
    [PersistentState("study-design")] IPersistentState<Stored<StudyDesign>> designState,
    [PersistentState("study")] IPersistentState<Stored<StudyRecord>> recordState,
    SiloRoster roster,
    LocalSilo silo,
    ComputePool pool,
    IEnumerable<IJobHooks> hooks,
    TimeProvider time,
    ILogger<StudyGrain> log) : Grain, IStudyGrain, IRemindable
{
    private const string Reminder = "study";
    private const int MostStrikes = 6;
    private const int LargestHarvest = 2_000;
    private const double StoringShare = 0.05;
    private const string CrashVerdict = "Silos keep dying while they run this study's trials, and none finishes. Try the job with 'run'.";

    // The least that Orleans accepts. A console that collects wakes the study much sooner.
    private static readonly TimeSpan ReminderPeriod = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan StoringInterval = TimeSpan.FromSeconds(1);

    private readonly Durable<StudyDesign> design = new(designState);
    private readonly Durable<StudyRecord> record = new(recordState);
    private Task driving = Task.CompletedTask;
    private bool hasDriven;
    private bool isDeactivating;

    private string Id => this.GetPrimaryKeyString();

    private bool ShouldDrive => !isDeactivating && !silo.IsLeaving && record.Last is { IsOver: false };

    public async Task Start(StudyDesign study, int[] trials)
    {
        if (await record.Read() is null)
        {
            var checkedStudy = await pool.Run(() => Check(study, trials));
            var silos = await roster.Describe();
            foreach (var (hook, cell) in hooks.SelectMany(hook => checkedStudy.Cells.Select(cell => (hook, cell))))
            {
                hook.Admit(cell.Job, silos);
            }

            await design.Write(checkedStudy.Design);
            await record.Update(known => known ?? new StudyRecord([.. trials.Distinct()], [], 0, null));
        }

        await this.RegisterOrUpdateReminder(Reminder, ReminderPeriod, ReminderPeriod);
        Wake();
    }

    public async Task<FinishedTrials> Collect(int from)
    {
        Wake();
        if (record.Last?.Finished.Length <= from)
        {
            await driving.EndsWithin(StoringInterval / 2);
        }

        var now = await record.Read() ?? throw JobException.NotFound(Id);
        Trial[] trials = [.. now.Finished.Skip(from).Take(LargestHarvest)];
        return new FinishedTrials(trials, now.IsOver && from + trials.Length >= now.Finished.Length, now.Error);
    }

    public async Task<StudyDesign> Design() => await design.Read() ?? throw JobException.NotFound(Id);

    public async Task Delete()
    {
        await record.Write(null);
        await design.Write(null);
        await driving.EndsWithin(TimeToStop);
        await StopReminding();
    }

    public Task ReceiveReminder(string reminderName, TickStatus status)
    {
        Wake();
        return record.Last is { IsOver: false } ? Task.CompletedTask : StopReminding();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        isDeactivating = true;
        return Task.CompletedTask;
    }

    private static Study Check(StudyDesign study, int[] trials)
    {
        try
        {
            var read = Study.Read(study);
            return trials.All(index => index >= 0 && index < read.TrialCount) ? read : throw new InputException("The study has no such trials.");
        }
        catch (InputException mistake)
        {
            throw new JobException(JobError.Refused, mistake.Message);
        }
    }

    private void Wake() => driving = driving.IsCompleted && ShouldDrive ? DriveUntilOver() : driving;

    private async Task DriveUntilOver()
    {
        while (ShouldDrive)
        {
            try
            {
                await Drive();
            }
            catch (Exception fault)
            {
                log.HeldUp(Id, fault.Message);
                await Task.Delay(StoringInterval, time);
            }
        }
    }

    private async Task Drive()
    {
        // Taking a study over counts as a strike, since its own trials may have brought the last silo down.
        var begun = await Store([], hasDriven ? 0 : 1, null);
        hasDriven = true;
        var source = await Design();
        var study = await pool.Run(() => Study.Read(source));
        var dealer = new TrialScheduler(Id, begun?.Wanted.Except(begun.Finished.Select(trial => trial.Index)) ?? [], GrainFactory);
        try
        {
            var storing = new Pacer(TimeSpan.Zero, StoringShare, time);
            while (ShouldDrive)
            {
                dealer.Employ((await roster.Describe()).Where(each => !each.IsLeaving && TrialGrain.CanRun(study, each)));
                if (await dealer.Ended.EndsWithin(StoringInterval) || storing.IsDue)
                {
                    var (start, news) = (time.GetTimestamp(), dealer.TakeNews(roster.Active));
                    await Store(news.Finished, news.LostSilos, news.Error);
                    storing.Done(start);
                }
            }
        }
        finally
        {
            dealer.Dismiss();
        }
    }

    private Task<StudyRecord?> Store(Trial[] finished, int strikes, string? error) => record.Update(known =>
    {
        if (known is null || (finished.Length == 0 && strikes == 0 && error is null))
        {
            return known;
        }

        var total = finished.Length > 0 ? 0 : known.Strikes + strikes;
        return known with
        {
            Finished = [.. known.Finished.UnionBy(finished, trial => trial.Index)],
            Strikes = total,
            Error = known.Error ?? error ?? (total > MostStrikes ? CrashVerdict : null),
        };
    });

    private async Task StopReminding()
    {
        if (await this.GetReminder(Reminder) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }
    }
}
