using ReliabilityDsl.Programs;

if (args.Except(Platform.Names).Any())
{
    Console.Error.WriteLine($"Name any of {string.Join(", ", Platform.Names)}, or none to build them all.");
    return 2;
}

try
{
    foreach (var name in args.Length > 0 ? args.Distinct() : Platform.Names)
    {
        var platform = new Platform(name);
        Console.WriteLine($"Building {name}");
        Publisher.Publish(platform);
        File.Copy(Path.Join(Repository.Root, "LICENSE"), Path.Join(platform.Folder, "LICENSE.txt"));
        File.WriteAllText(Path.Join(platform.Folder, "THIRD-PARTY-NOTICES.txt"), Notices.Of(Publisher.PackagesIn(platform)));
        Archives.Write(platform);
        Archives.WriteChecksums();
        Console.WriteLine($"  {platform.Archive}");
    }

    return 0;
}
catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InvalidOperationException)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}
