using Microsoft.Extensions.Logging;
using OptCluster.Grains.Diagnostics;
using OptCluster.Grains.Silos;
using OptCluster.Grains.Storage;
using OptCluster.Running;
using OptCluster.Running.Studies;
using Orleans.Concurrency;

namespace OptCluster.Grains.Studies;

/// <summary>A study's stored progress.</summary>
/// <param name="Wanted">The trials to run.</param>
/// <param name="Finished">Those that are done. They are only appended, so a reader's position holds across a recovery.</param>
/// <param name="Strikes">How often a silo was lost since a trial last finished.</param>
/// <param name="Error">Why the study has stopped short.</param>
[GenerateSerializer, Immutable, Alias("study-record")]
internal sealed record StudyRecord(int[] Wanted, Trial[] Finished, int Strikes, string? Error)
{
    public bool IsOver => Error is not null || Finished.Length == Wanted.Length;

    public IEnumerable<int> Unfinished() => Wanted.Except(Finished.Select(trial => trial.Index));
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
    private const int MostTrialsPerCollect = 2_000;
    private const double StoringShare = 0.05;
    private const string CrashError =
        "Silos keep dying while they run this study's trials, and none finishes. Try the job with 'run'.";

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
            foreach (var hook in hooks)
            {
                foreach (var cell in checkedStudy.Cells)
                {
                    hook.Admit(cell.Job, silos);
                }
            }

            await design.Write(checkedStudy.Design);
            await record.Update(known => known ?? new StudyRecord([.. trials.Distinct()], [], Strikes: 0, Error: null));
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

        var progress = await record.Read() ?? throw JobException.NotFound(Id);
        Trial[] trials = [.. progress.Finished.Skip(from).Take(MostTrialsPerCollect)];
        var isLast = progress.IsOver && from + trials.Length >= progress.Finished.Length;
        return new FinishedTrials(trials, isLast, progress.Error);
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
            if (trials.Any(index => index < 0 || index >= read.TrialCount))
            {
                throw new InputException("The study has no such trials.");
            }

            return read;
        }
        catch (InputException mistake)
        {
            throw new JobException(JobError.Refused, mistake.Message);
        }
    }

    private void Wake()
    {
        if (driving.IsCompleted && ShouldDrive)
        {
            driving = DriveUntilOver();
        }
    }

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

    /// <summary>Deals the unfinished trials to the silos, and stores their results as they come in.</summary>
    private async Task Drive()
    {
        // Taking a study over counts as a strike, since its own trials may have brought the last silo down.
        var begun = await Store(finished: [], strikes: hasDriven ? 0 : 1, error: null);
        hasDriven = true;
        var source = await Design();
        var study = await pool.Run(() => Study.Read(source));
        var scheduler = new TrialScheduler(Id, begun?.Unfinished() ?? [], GrainFactory);
        try
        {
            var pacer = new Pacer(TimeSpan.Zero, StoringShare, time);
            while (ShouldDrive)
            {
                var silos = await roster.Describe();
                scheduler.AddSilos(silos.Where(each => !each.IsLeaving && TrialGrain.CanRun(study, each)));
                var hasEnded = await scheduler.Ended.EndsWithin(StoringInterval);
                if (hasEnded || pacer.IsDue)
                {
                    var start = time.GetTimestamp();
                    var news = scheduler.TakeProgress(roster.Active);
                    await Store(news.Finished, news.LostSilos, news.Error);
                    pacer.Done(start);
                }
            }
        }
        finally
        {
            scheduler.Stop();
        }
    }

    /// <summary>Adds to the record, unless the study has been deleted. Any finished trial clears the strikes.</summary>
    private Task<StudyRecord?> Store(Trial[] finished, int strikes, string? error) => record.Update(known =>
    {
        var hasNews = finished.Length > 0 || strikes != 0 || error is not null;
        if (known is null || !hasNews)
        {
            return known;
        }

        var totalStrikes = finished.Length > 0 ? 0 : known.Strikes + strikes;
        var crashError = totalStrikes > MostStrikes ? CrashError : null;
        return known with
        {
            Finished = [.. known.Finished.UnionBy(finished, trial => trial.Index)],
            Strikes = totalStrikes,
            Error = known.Error ?? error ?? crashError,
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
