using System.Collections;
using Siting.Formats.Toml;

namespace Siting.Studies.Exploring;

/// <summary>Collects the controls under one heading. A key is named by its path with dots, and one that the file lacks gives none.</summary>
internal sealed class ControlGroup(Section root, string heading) : IEnumerable<Control>
{
    private readonly List<Control> controls = [];

    /// <summary>Null if there is none.</summary>
    public static object? ValueAt(Section root, string key) =>
        key.Split('.')
            .Aggregate((object?)root, (holder, step) =>
                holder is List<object> items && int.TryParse(step, out int at)
                    ? items.ElementAtOrDefault(at)
                    : (holder as Section)?.Raw(step)
            );

    /// <summary>A number that the problem needs. A range gives one control for each end.</summary>
    /// <param name="usual">What it is when the file does not say.</param>
    public ControlGroup Number(string key, string label, Func<Control, Control>? more = null, object? usual = null)
    {
        object? given = ValueAt(root, key);
        if (given is List<object> and [_, _])
            return Number($"{key}.0", $"{label}, from", more).Number($"{key}.1", $"{label}, up to", more);
        return (given ?? usual) is (double or string) and var value ? Add(key, label, value, given is not null, more) : this;
    }

    /// <summary>A number that can be switched off.</summary>
    /// <param name="offered">If the file lacks the key, it is offered with this value, and is off.</param>
    public ControlGroup Rule(string key, string label, Func<Control, Control>? more = null, object? offered = null) =>
        Number(key, label, control => (more?.Invoke(control) ?? control) with { Rule = key.Split('.') }, offered);

    /// <summary>A flag that is always offered.</summary>
    /// <param name="whenOn">The value that is not its default.</param>
    public ControlGroup Flag(string key, string label, bool whenOn = true) =>
        Add(key, label, whenOn, ValueAt(root, key) as bool? == whenOn, control => control with { Rule = control.Key });

    /// <summary>A key or a table that has no number, and can be switched off.</summary>
    public ControlGroup Switch(string key, string label) =>
        ValueAt(root, key) is null ? this : Add(key, label, true, true, control => control with { Rule = control.Key });

    public IEnumerator<Control> GetEnumerator() => controls.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private ControlGroup Add(string key, string label, object value, bool isGiven, Func<Control, Control>? more)
    {
        var control = new Control(heading, label, key.Split('.'), value) { IsGiven = isGiven };
        controls.Add(more?.Invoke(control) ?? control);
        return this;
    }
}
