using HandLab.Messages;
using HandLab.Recordings.Streams;

namespace HandLab.Tracking.Inertial.Input;

/// <summary>The screens of all the sensors that are worn, and their verdicts.</summary>
internal sealed class ImuInput(IEnumerable<ImuPlace> places, TrackingOptions options)
{
    private readonly Dictionary<ImuPlace, SensorScreen> _screens = places.ToDictionary(
        place => place,
        place => new SensorScreen(options.Calibrations.GetValueOrDefault(place))
    );

    public IReadOnlyCollection<ImuPlace> Places => _screens.Keys;

    /// <summary>The sensors whose readings stayed as they began.</summary>
    public ImuPlace[] Motionless =>
        [.. _screens.Where(screen => !screen.Value.Check.HasMoved).Select(screen => screen.Key)];

    public SensorScreen this[ImuPlace place] => _screens[place];

    /// <summary>The sensors whose data cannot be right, each with the likely cause.</summary>
    public Dictionary<ImuPlace, Message> Faults() =>
        _screens
            .Select(screen => (screen.Key, Fault: screen.Value.Check.Fault()))
            .Where(entry => entry.Fault is not null)
            .ToDictionary(entry => entry.Key, entry => entry.Fault!);
}
