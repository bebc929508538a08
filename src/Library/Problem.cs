using System.Collections.Immutable;
using Siting.Studies.Certificates;
using Siting.Studies.Plans;
using Siting.Studies.Problems;

namespace Siting.Library;

/// <summary>A problem file with its data, read and checked. It may be solved many times, also at once.</summary>
public sealed class Problem
{
    private readonly Action<string>? warn;
    private ImmutableList<string> warnings = [];

    /// <param name="warn">Hears each warning as it arises.</param>
    internal Problem(ProblemFile file, Action<string>? warn = null)
    {
        this.warn = warn;
        Models = file.Models;
        Name = Path.GetFileNameWithoutExtension(file.Path);
        JobName = ProblemPath.Label(file.Path);
        Study = Boundary.Run(() => file.Read(Note));
    }

    /// <summary>One that is read from no file.</summary>
    internal Problem(IStudy study) => (Models, Name, JobName, Study) = (ModelCatalog.BuiltIn, "", "", study);

    /// <summary>"site", "cover", "access" or "undesirable".</summary>
    public string Model => Study.Problem.Model.Name;

    /// <summary>What was doubtful in the input, and in the plans that have been evaluated, and how it was understood.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    internal IStudy Study { get; }

    internal ModelCatalog Models { get; private init; }

    /// <summary>What its output folder is named after.</summary>
    internal string Name { get; private init; }

    /// <summary>Tells it from others on a seed.</summary>
    internal string JobName { get; private init; }

    /// <summary>Reads a problem file.</summary>
    /// <exception cref="BadInputException">The file or its data is wrong.</exception>
    public static Problem Load(string path) => new(Boundary.Run(() => ProblemFile.Load(path)));

    /// <summary>Reads the text of a problem file, whose paths are relative to a folder.</summary>
    /// <exception cref="BadInputException">The text or its data is wrong.</exception>
    public static Problem Parse(string toml, string folder) => new(new ProblemFile(Path.Combine(folder, "problem.toml"), toml));

    /// <summary>Searches until the proof, the gap, the time limit or the stop: here, or on the cluster that the options name.</summary>
    /// <param name="stop">Ends the search without an exception: the answer holds what was found.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of its range.</exception>
    /// <exception cref="BadInputException">The checkpoint to resume is damaged, in use, or of another problem, or the problem cannot be certified.</exception>
    /// <exception cref="ClusterException">The cluster cannot be used.</exception>
    public Task<Answer> SolveAsync(SolveOptions? options = null, CancellationToken stop = default) =>
        options?.Cluster is { } cluster
            ? For(options).SolveOnAsync(cluster, options, stop)
            : Boundary.StartAsync(new LocalRun(For(options), options ?? new SolveOptions(), stop).SolveAsync);

    /// <summary>Values each plan in a file, with no code of the search, and lists the rules that it breaks.</summary>
    /// <param name="path">A result.json, or your own plan: a raster, a vector file, or a table of cells or ids.</param>
    /// <exception cref="BadInputException">The file holds no plan of this problem.</exception>
    public IReadOnlyList<PlanEvaluation> Evaluate(string path) =>
        Boundary.Run(() => PlanFile.Evaluate(Study, path, Note).Select(found => new PlanEvaluation(found)).ToArray());

    /// <summary>Checks the certificate in a folder against this problem and the result beside it, with no code of the search.</summary>
    /// <exception cref="BadInputException">A file is missing or damaged, or the problem cannot be certified.</exception>
    public Verification Verify(string folder) => Verify(folder, _ => { });

    /// <param name="progress">Told of each step that may take long.</param>
    /// <param name="stop">Ends such a step.</param>
    internal static Problem Load(string path, Action<string> warn, Action<string> progress, CancellationToken stop) =>
        new(Boundary.Run(() => ProblemFile.Load(path)) with { Progress = progress, Stop = stop }, warn);

    /// <summary>Saves hashing the inputs, which only a report needs.</summary>
    internal static Problem LoadToEvaluate(string path, Action<string> warn) =>
        new(Boundary.Run(() => ProblemFile.Load(path)) with { HasReport = false }, warn);

    /// <param name="progress">Told the share that is done.</param>
    internal Verification Verify(string folder, Action<double> progress) =>
        Boundary.Run(() => new Verification(ProofFolder.Verify(Certified(hasGap: false), folder, progress)));

    /// <exception cref="Formats.InputException">It cannot be certified.</exception>
    internal CertifiedStudy Certified(bool hasGap) =>
        Study as CertifiedStudy
        ?? CertifiedStudy.Of(Study, Models.FormatOf(Model), hasGap, Study.Provenance?.ProblemName ?? $"{Name}.toml");

    /// <summary>With a certificate if the options ask for one.</summary>
    internal Problem For(SolveOptions? options) =>
        options?.Certificate == true && Study is not CertifiedStudy
            ? new(Boundary.Run(() => Certified(options.Gap > 0)))
            {
                Models = Models,
                Name = Name,
                JobName = JobName,
            }
            : this;

    /// <summary>Reads a problem that was translated from another program's input.</summary>
    internal static Problem Translated(string name, string place, string toml, Action<string> warn) =>
        new(new ProblemFile(place, toml), warn) { Name = name, JobName = name };

    private void Note(string warning)
    {
        ImmutableInterlocked.Update(ref warnings, known => known.Add(warning));
        warn?.Invoke(warning);
    }

    private async Task<Answer> SolveOnAsync(ClusterConnection cluster, SolveOptions options, CancellationToken stop)
    {
        ClusterJob job = await cluster.SubmitAsync(this, options, CancellationToken.None).ConfigureAwait(false);
        return await cluster.FollowAsync(job, this, options, cancelsOnStop: () => true, stop).ConfigureAwait(false);
    }
}
