using HandLab.Kinematics;
using HandLab.Tracking;
using HandLab.Tracking.Media;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>The IMU table of docs/accuracy.md.</summary>
internal static class ImuReport
{
    public static void Print()
    {
        Console.WriteLine("| Recording | Data | RMS error | Within twice the reported uncertainty |\n|---|---|--:|--:|");
        foreach (var path in Directory.GetFiles(SharedData.PathOf("imu-pairs")).Order())
            Print($"`{Path.GetFileNameWithoutExtension(path)}`", "real", ImuScore.Of(Track(path).Joints[0], ImuScore.ReadReference(path, "ref")));
        foreach (var folder in new[] { "imu_rigid", "imu_drinking" }.Select(scene => SharedData.PathOf($"phantom/{scene}")))
        {
            foreach (var track in Track(folder).Joints)
                Print($"`{Path.GetFileName(folder)}`, {track.Joint.Name}", "simulated", ImuScore.Of(track, ImuScore.ReadReference(Path.Combine(folder, "truth_imu.csv"), track.Joint.Name)));
        }
    }

    private static SessionResult Track(string path) => SessionPipeline.Analyze(RecordingSource.Open(path), new(Side.Right), smooth: false);

    private static void Print(string name, string data, ImuScore score) => Console.WriteLine($"| {name} | {data} | {score.Rms:0.0}° | {score.Covered:0%} |");
}
