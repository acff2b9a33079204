using ReliabilityDsl.Files;
using ReliabilityDsl.Reporting.Plots;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Cli.Output;

/// <summary>
/// Every file that a run writes passes through here. It is claimed before the run, so that no long run is spent on an output that
/// cannot be written, and so that none replaces an input or another output.
/// </summary>
internal sealed class OutputGate(Host host)
{
    private readonly List<Claim> claims = [];
    private readonly List<(Destination Place, string Reason)> inputs = [];

    /// <summary>Calls <paramref name="work"/>, and words any failure of the file system as one to write that path.</summary>
    public static void Attempt(string path, Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw UsageErrors.CannotWrite(path, failure is UnauthorizedAccessException ? "permission is denied." : failure.Message);
        }
    }

    /// <summary>Reserves a file for an option, or throws the reason why it cannot have it.</summary>
    public void ClaimFile(string path, string option)
    {
        if (path is "" or "-")
            throw UsageErrors.Wrong($"{option} needs the name of a file.");
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw UsageErrors.CannotWrite(path, $"it is a folder, and {option} needs the name of a file.");
        Attempt(path, () =>
        {
            var claim = new Claim(path, option, Destination.Of(path), IsFolder: false);
            Add(claim);
            if (!claim.Place.IsStream)
                RequireReplaceable(claim);
        });
    }

    /// <summary>Reserves the figures' files in a folder, which need not exist yet. Their names are known only after the run.</summary>
    public void ClaimFigures(string folder, string option)
    {
        if (folder is "" or "-" || File.Exists(folder))
            throw UsageErrors.Wrong($"{option} needs a folder, and `{folder}` is none.");
        Attempt(folder, () =>
        {
            var claim = new Claim(folder, option, Destination.Of(folder), IsFolder: true);
            Add(claim);
            var existing = claim.Place.RealPath;
            while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
                existing = parent;
            if (!Directory.Exists(existing))
                throw UsageErrors.CannotWrite(folder, $"{existing} is not a folder.");
            Probe(existing);
        });
    }

    /// <summary>Keeps every output, claimed before or after, off a file that the command itself reads.</summary>
    public void Protect(string path, string reason)
    {
        if (Find(path) is not { } place)
            return;
        inputs.Add((place, reason));
        foreach (var claim in claims)
            RefuseInputs(claim, []);
    }

    /// <summary>Throws if an output would go over one of the files that a script reads.</summary>
    public void Check(RunPlan plan)
    {
        foreach (var claim in claims)
            RefuseInputs(claim, plan.Files);
    }

    /// <summary>Calls <paramref name="write"/>, unless the file has turned out to be an input while the script was solved.</summary>
    public void Write(string path, string option, RunRecord run, Action write) => Attempt(path, () =>
    {
        var claim = new Claim(path, option, Destination.Of(path), IsFolder: false);
        RefuseOtherOutputs(claim);
        RefuseInputs(claim, run.Files);
        if (claim.Place is { IsStream: true, Descriptor: null })
            WriteUntilInterrupted(path, write);
        else
            write();
    });

    private static Destination? Find(string path)
    {
        try
        {
            return path.Length == 0 ? null : Destination.Of(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Whatever reads it will say what is wrong.
            return null;
        }
    }

    private static void RequireReplaceable(Claim claim)
    {
        var (path, option, place, _) = claim;
        var name = Path.GetFileName(place.RealPath);
        if (name.EndsWith(".rel", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".rel", StringComparison.OrdinalIgnoreCase))
            throw UsageErrors.CannotWrite(path, $"it is a script, and {option} would replace it.");
        if (name.IndexOfAny(Path.GetInvalidFileNameChars()) is >= 0 and var at)
            throw UsageErrors.CannotWrite(path, $"this system allows no {name[at]} in the name of a file.");
        if (!Directory.Exists(place.Folder))
            throw UsageErrors.CannotWrite(path, $"the folder {place.Folder} does not exist.");
        if (File.Exists(place.RealPath))
        {
            if (name.StartsWith("journal", StringComparison.Ordinal) && name.EndsWith(".jsonl", StringComparison.Ordinal))
                throw UsageErrors.CannotWrite(path, $"it is an external model's journal, and {option} would replace it.");
            if (Find("/dev/stdout")?.IsSame(place) == true || Find("/dev/stderr")?.IsSame(place) == true)
                throw UsageErrors.CannotWrite(path, $"the console's text goes to that file. To have both there, use {option} /dev/stdout.");
            if (new FileInfo(place.RealPath).IsReadOnly)
                throw UsageErrors.CannotWrite(path, "it is write-protected.");

            // Windows replaces no file that another program has open, as Excel has the table of the last run.
            if (OperatingSystem.IsWindows())
                File.OpenHandle(place.RealPath, FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
        }

        Probe(place.Folder);
    }

    // Only trying tells whether a file can be made: the permissions say nothing of a read-only mount or an access list.
    private static void Probe(string folder) => File.Create(AtomicFile.TemporaryIn(folder), 1, FileOptions.DeleteOnClose).Dispose();

    private void Add(Claim claim)
    {
        RefuseOtherOutputs(claim);
        RefuseInputs(claim, []);
        if (!claims.Contains(claim))
            claims.Add(claim);
    }

    // A stream takes one output after another.
    private void RefuseOtherOutputs(Claim claim)
    {
        var other = claims.Find(each => each.Option != claim.Option
            && (each.Covers(claim.Place) || claim.Covers(each.Place))
            && !(each.Place.IsStream && claim.Place.IsStream));
        if (other is not null)
            throw UsageErrors.Wrong($"{other.Option} and {claim.Option} both name {(claim.IsFolder ? other.Path : claim.Path)}.");
    }

    // A terminal or a pipe may be both read and written.
    private void RefuseInputs(Claim claim, IEnumerable<FileRead> files)
    {
        var read = files.Select(file => file.FullPath).Distinct().Select(Find).OfType<Destination>()
            .Select(place => (Place: place, Reason: "the script reads that file."));
        foreach (var (place, reason) in inputs.Concat(read))
        {
            if (claim.Covers(place) && File.Exists(place.RealPath) && !(place with { Descriptor = null }).IsStream)
                throw UsageErrors.CannotWrite(claim.IsFolder ? place.RealPath : claim.Path, reason);
        }
    }

    // A named pipe waits for its reader in a call that cannot be cancelled.
    private void WriteUntilInterrupted(string path, Action write)
    {
        using var interruption = new Interruption(host);
        try
        {
            Task.Run(write).WaitAsync(interruption.Token).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            throw UsageErrors.CannotWrite(path, "the wait for its reader was interrupted.");
        }
    }

    private sealed record Claim(string Path, string Option, Destination Place, bool IsFolder)
    {
        public bool Covers(Destination file) => Place.IsSame(file) || (IsFolder && HoldsFigure(file));

        private bool HoldsFigure(Destination file) =>
            file.RealPath.EndsWith(PlotFiles.Extension, StringComparison.OrdinalIgnoreCase) && Place.IsSame(new(file.Folder, null));
    }
}
