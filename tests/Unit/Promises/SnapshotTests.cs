using System.CommandLine;
using System.Reflection;
using System.Text.Json.Nodes;
using Siting.Cli;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Promises;

/// <summary>What users write programs against.</summary>
public class SnapshotTests
{
    [Fact]
    public void PublicClasses_AreAsReleased()
    {
        const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
        static string Parameters(MemberInfo member) =>
            member is MethodBase method
                ? string.Concat(method.GetParameters().Select(parameter => $" {parameter.Name}{(parameter.IsOptional ? "?" : "")}"))
                : "";
        Snapshots.Compare(
            "classes",
            ArchitectureTests
                .Assemblies.SelectMany(assembly => assembly.GetExportedTypes())
                .SelectMany(type =>
                    type.GetMembers(Own)
                        .Where(member => member is not PropertyInfo)
                        .Select(member => $"{type}: {member}{Parameters(member)}")
                        .Append($"{type} is {type.BaseType}")
                )
                .Select(line => line.Replace("System.", "").Replace("Siting.Library.", "").Replace("Collections.Generic.", ""))
        );
    }

    [Fact]
    public void CommandsAndFlags_AreAsReleased()
    {
        static IEnumerable<string> Lines(Command command, string name) =>
            command
                .Options.Select(option => $"{name} {option.Name} {Takes(option.Arity)}{(option.Required ? ", required" : "")}")
                .Concat(command.Arguments.Select((argument, at) => $"{name} #{at + 1} {argument.Name} {Takes(argument.Arity)}"))
                .Concat(command.Subcommands.SelectMany(inner => Lines(inner, $"{name} {inner.Name}")))
                .Append(name);
        Snapshots.Compare("commands", new SitingCommand().Subcommands.SelectMany(command => Lines(command, command.Name)));
    }

    // SchemaTests holds the schemas to what the program reads and writes.
    [Theory]
    [InlineData("problem", "problem-keys")]
    [InlineData("result", "result-fields")]
    public void KeysAndFields_AreAsReleased(string kind, string snapshot)
    {
        JsonNode schema = Schemas.Node(kind);
        IEnumerable<(string Path, JsonNode Key)> keys = schema["definitions"]
            .AsObject()
            .SelectMany(model => Schemas.Keys(model.Value, model.Key))
            .Concat(Schemas.Keys(schema, kind));
        Snapshots.Compare(
            snapshot,
            keys.SelectMany(key =>
                (key.Key["enum"]?.AsArray().Select(choice => $"{key.Path} = {choice}") ?? [])
                    .Concat((key.Key["type"] as JsonArray)?.Select(type => $"{key.Path} {type}") ?? [])
                    .Append($"{key.Path} {key.Key["type"]?.ToJsonString().Replace("\"", "")}".TrimEnd())
            )
        );
    }

    private static string Takes(ArgumentArity arity) =>
        $"takes {arity.MinimumNumberOfValues} to {Math.Min(99, arity.MaximumNumberOfValues)}";
}
