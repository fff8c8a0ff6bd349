using System.Diagnostics;
using System.Security.Cryptography;
using OptCluster.Evaluations;
using OptCluster.Input;
using OptCluster.Running.Studies;

namespace OptCluster.Grains;

/// <summary>
/// All that a command asks of a cluster or of an embedded silo. Calls are repeated across the loss of a silo, and end
/// in an answer, a <see cref="JobException"/> or a <see cref="ClusterUnavailableException"/>.
/// </summary>
internal sealed class JobClient(IGrainFactory grains)
{
    private const int LongestId = 100;
    private const int LongestNameInId = 32;
    private const int RandomLettersInId = 6;
    private const string IdLetters = "23456789abcdefghjkmnpqrstuvwxyz";

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(200);

    /// <summary>How long a call is repeated after it first fails.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>An id such as <c>spring-7f3k9q</c>. The client makes it, so that a repeated submit makes one job.</summary>
    public static string NewId(string name)
    {
        var letters = name.Take(LongestNameInId)
            .Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : '-');
        var words = string.Concat(letters).Split('-', StringSplitOptions.RemoveEmptyEntries);
        var stem = words.Length == 0 ? "job" : string.Join('-', words);
        return $"{stem}-{RandomNumberGenerator.GetString(IdLetters, RandomLettersInId)}";
    }

    public async Task<JobView> Submit(string id, JobSource source, CancellationToken cancellation = default)
    {
        if (!IsWellFormed(id))
        {
            throw new JobException(JobError.Refused, "A job's id consists of letters, digits, '-', '_' and '.'.");
        }

        var job = grains.Job(id);
        using (var span = Telemetry.Source.StartActivity("job.submit"))
        {
            span?.SetTag(Telemetry.JobTag, id);
            await Retry(() => job.Submit(source), cancellation);
        }

        return await Status(id, cancellation);
    }

    public Task<JobView> Status(string id, CancellationToken cancellation = default) => Watch(id, TimeSpan.Zero, cancellation);

    /// <summary>The status as soon as the job is not running, or else after the wait, which is cut to five seconds.</summary>
    public Task<JobView> Watch(string id, TimeSpan wait, CancellationToken cancellation = default) =>
        Retry(() => Find(id).Watch(wait < LongestWait ? wait : LongestWait), cancellation);

    /// <summary>Waits until the job has completed, failed, or been paused or cancelled.</summary>
    public async Task<JobView> WaitForEnd(string id, CancellationToken cancellation = default)
    {
        JobView view;
        do
        {
            view = await Watch(id, LongestWait, cancellation);
        }
        while (view.Status == JobStatus.Running);

        return view;
    }

    /// <summary>The job's text and files, with its seed and extensions.</summary>
    public Task<JobSource> Source(string id, CancellationToken cancellation = default) =>
        Retry(() => Find(id).Source(), cancellation);

    /// <summary>The next of a program's or plugin's finished evaluations, by island and sequence; none after the last.</summary>
    public Task<JournalEntry[]> Journal(string id, Work? after, int most, CancellationToken cancellation = default) =>
        Retry(() => grains.Queue(id).Read(after, most), cancellation);

    /// <summary>
    /// Returns once the job has stopped and its checkpoint is stored. A job that is not running stays as it is.
    /// </summary>
    public Task<JobView> Pause(string id, CancellationToken cancellation = default) =>
        Command(id, job => job.Pause(), cancellation);

    /// <summary>
    /// Continues a paused or failed job. Extensions, each as <c>stop.key=value</c>, also continue a completed one.
    /// </summary>
    public Task<JobView> Resume(string id, IReadOnlyList<string> extensions, CancellationToken cancellation = default) =>
        Command(id, job => job.Resume([.. extensions]), cancellation);

    /// <summary>Ends a running or paused job for good, and keeps its best so far.</summary>
    public Task<JobView> Cancel(string id, CancellationToken cancellation = default) =>
        Command(id, job => job.Cancel(), cancellation);

    /// <summary>Stops the job and removes all that is stored of it.</summary>
    public async Task Delete(string id, CancellationToken cancellation = default)
    {
        var tries = 0;
        var existed = await Retry(
            () =>
            {
                tries++;
                return Find(id).Delete();
            },
            cancellation);

        // An earlier try may have done the work and lost its answer.
        if (!existed && tries == 1)
        {
            throw JobException.NotFound(id);
        }
    }

    /// <summary>Every job, oldest first.</summary>
    public async Task<JobSummary[]> Jobs(CancellationToken cancellation = default)
    {
        var listed = await Retry(() => grains.JobIndex().List(), cancellation);
        return await Task.WhenAll(listed.Select(Refresh)).WaitAsync(cancellation);
    }

    public Task<SiloInfo[]> Silos(CancellationToken cancellation = default) =>
        Retry(() => grains.GetGrain<IClusterGrain>(0).Silos(), cancellation);

    /// <summary>Starts a study's trials, unless it has been started already, and hands over each one once it is stored.</summary>
    public async Task RunStudy(
        string id,
        StudyDesign design,
        int[] trials,
        Action<Trial> finished,
        CancellationToken cancellation = default)
    {
        var study = grains.GetGrain<IStudyGrain>(id);
        await Retry(() => study.Start(design, trials), cancellation);
        var collected = 0;
        FinishedTrials batch;
        do
        {
            batch = await Retry(() => study.Collect(collected), cancellation);
            collected += batch.Trials.Length;
            Array.ForEach(batch.Trials, finished);
        }
        while (!batch.IsLast);

        if (batch.Error is { } error)
        {
            throw new JobException(JobError.Faulted, error);
        }
    }

    public Task DeleteStudy(string id) => Retry(grains.GetGrain<IStudyGrain>(id).Delete, CancellationToken.None);

    private static bool IsWellFormed(string id) =>
        id.Length is > 0 and <= LongestId && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.');

    private IJobGrain Find(string id)
    {
        if (!IsWellFormed(id))
        {
            throw JobException.NotFound(id);
        }

        return grains.Job(id);
    }

    /// <summary>Asks a running job for its present figures, since the index has them only as of its start.</summary>
    private async Task<JobSummary> Refresh(JobSummary listed)
    {
        try
        {
            return listed.Status == JobStatus.Running ? await grains.Job(listed.Id).Summarize() : listed;
        }
        catch (Exception)
        {
            // One coordinator that is being recovered must not hide the other jobs.
            return listed;
        }
    }

    private async Task<JobView> Command(string id, Func<IJobGrain, Task> command, CancellationToken cancellation)
    {
        await Retry(() => command(Find(id)), cancellation);
        return await Status(id, cancellation);
    }

    private Task<bool> Retry(Func<Task> call, CancellationToken cancellation) => Retry(
        async () =>
        {
            await call();
            return true;
        },
        cancellation);

    private async Task<T> Retry<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        Stopwatch? sinceFirstFailure = null;
        while (true)
        {
            try
            {
                var answer = call();
                var limited = sinceFirstFailure is null
                    ? answer.WaitAsync(cancellation)
                    : answer.WaitAsync(Patience, cancellation);
                return await limited;
            }
            catch (Exception fault) when (fault is not JobException)
            {
                cancellation.ThrowIfCancellationRequested();
                sinceFirstFailure ??= Stopwatch.StartNew();
                if (sinceFirstFailure.Elapsed >= Patience)
                {
                    throw new ClusterUnavailableException(
                        $"The cluster or its database does not answer: {fault.GetBaseException().Message}",
                        fault);
                }
            }

            await Task.Delay(RetryDelay, cancellation);
        }
    }
}
