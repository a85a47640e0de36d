using System.Text.Json;
using HandLab.Benchmarks;

namespace HandLab.Tests;

/// <summary>What each project may reach, directly or through another, as its lock file records it.</summary>
public class ArchitectureTests
{
    private static readonly Dictionary<string, string> MayUse = new()
    {
        ["Messages"] = "",
        ["Kinematics"] = "",
        ["Recordings"] = "Messages Kinematics",
        ["Tracking"] = "Messages Kinematics Recordings",
        ["Clinical"] = "Messages Kinematics Recordings Tracking",
        ["Simulation"] = "Messages Kinematics Recordings",
        ["Agent"] = "Messages Kinematics Recordings Simulation",
        ["Server"] = "Messages Kinematics Recordings Tracking Clinical",
        ["Demo"] = "Messages Kinematics Recordings Tracking Clinical Simulation Server",
        ["Cli"] = "Messages Kinematics Recordings Tracking Clinical Simulation Server Agent Demo",
    };

    public static TheoryData<string> Projects =>
        [
            .. Directory
                .GetDirectories(Path.Combine(SharedData.RepositoryRoot, "src"))
                .Select(folder => Path.GetExtension(folder)[1..]),
        ];

    [Theory]
    [MemberData(nameof(Projects))]
    public void AProjectReachesOnlyThoseBelowIt(string project) =>
        Assert.Equal(
            MayUse[project]
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(name => $"handlab.{name.ToLowerInvariant()}")
                .Order(),
            DependenciesOf(project).Where(name => name.StartsWith("handlab.", StringComparison.Ordinal)).Order()
        );

    [Theory]
    [InlineData("opencvsharp4", "Tracking")]
    [InlineData("microsoft.ml.onnxruntime", "Tracking")]
    [InlineData("microsoft.entityframeworkcore", "Server")]
    [InlineData("skiasharp", "Simulation")]
    public void AHeavyPackageComesOnlyWithItsProject(string package, string owner) =>
        Assert.Equal(
            MayUse
                .Where(project => project.Key == owner || project.Value.Contains(owner))
                .Select(project => project.Key),
            MayUse.Keys.Where(project => DependenciesOf(project).Contains(package))
        );

    private static string[] DependenciesOf(string project)
    {
        using var locked = JsonDocument.Parse(
            File.ReadAllText(Path.Combine(SharedData.RepositoryRoot, "src", $"HandLab.{project}", "packages.lock.json"))
        );
        return
        [
            .. locked
                .RootElement.GetProperty("dependencies")
                .GetProperty("net10.0")
                .EnumerateObject()
                .Select(entry => entry.Name.ToLowerInvariant()),
        ];
    }
}
