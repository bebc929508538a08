using System.Collections.Frozen;
using System.Reflection;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;
using Hyperion;

namespace Siting.Messages;

/// <summary>
/// Hyperion, limited to the protocol's records and what they hold. Hyperion tolerates no change to a type, so builds
/// never mix and nothing is stored with it.
/// </summary>
internal sealed class WireSerializer(ExtendedActorSystem system)
    : HyperionSerializer(system, HyperionSerializerSettings.Default.WithTypeFilter(new AllowList()))
{
    /// <summary>Akka calls this one when it finds settings, which must not widen the list.</summary>
    public WireSerializer(ExtendedActorSystem system, Config _)
        : this(system) { }

    public static IReadOnlyList<Type> MessageTypes { get; } =
    [.. typeof(IWireMessage).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IWireMessage)))];

    private sealed class AllowList : ITypeFilter
    {
        private static readonly FrozenSet<string> Names = Reachable();

        // A name comes with its assembly, in a long or a short form, and with brackets for arrays.
        public bool IsAllowed(string typeName) => Names.Contains(typeName.Split(',')[0].Replace("[]", "", StringComparison.Ordinal));

        private static FrozenSet<string> Reachable()
        {
            HashSet<string> names = [];
            var pending = new Stack<Type>(MessageTypes);
            while (pending.TryPop(out Type? type))
            {
                if ((type.GetElementType() ?? Nullable.GetUnderlyingType(type)) is { } inner)
                    pending.Push(inner);
                else if (names.Add(type.FullName!))
                {
                    foreach (FieldInfo field in type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic))
                        pending.Push(field.FieldType);
                }
            }

            return names.ToFrozenSet();
        }
    }
}
