using System.Text.Json;
using Akka.Actor;
using Akka.Serialization;
using Akka.TestKit.Xunit2;
using Siting.Messages;
using Siting.Node.Guest;
using Siting.SearchCore.Engine;
using Siting.Transport;

namespace Siting.Tests.Cluster;

public sealed class WireTests()
    : TestKit(
        SecureSystem.Start("client", new HostPort("127.0.0.1", 0), new Credentials("token", "test"), new Installation("test", [], _ => { }))
    )
{
    private readonly Random random = new(1);

    [Fact]
    public void EveryMessage_RoundTripsThroughTheConfiguredSerializer()
    {
        Assert.Contains(typeof(ReportWork), WireSerializer.MessageTypes);
        foreach (Type type in WireSerializer.MessageTypes)
        {
            object message = Sample(type);
            Serializer serializer = Assert.IsType<WireSerializer>(Sys.Serialization.FindSerializerFor(message));
            Assert.Equal(
                JsonSerializer.Serialize(message),
                JsonSerializer.Serialize(Sys.Serialization.Deserialize(serializer.ToBinary(message), serializer.Identifier, ""))
            );
        }
    }

    [Fact]
    public void ATypeOutsideTheAllowList_IsRefused_BothWays()
    {
        var foreign = new Foreign("x");
        Serializer ours = Sys.Serialization.FindSerializerForType(typeof(ShareWork));
        byte[] bytes = new HyperionSerializer((ExtendedActorSystem)Sys).ToBinary(foreign);
        Assert.Contains(
            "unsafe",
            Assert.ThrowsAny<Exception>(() => ours.FromBinary<object>(bytes)).ToString(),
            StringComparison.OrdinalIgnoreCase
        );
        Assert.ThrowsAny<Exception>(() => Sys.Serialization.Serialize(foreign));
    }

    [Fact]
    public void Json_IsNotRead()
    {
        var json = new NewtonSoftJsonSerializer((ExtendedActorSystem)Sys);
        Assert.ThrowsAny<Exception>(() => Sys.Serialization.Deserialize(json.ToBinary(new Foreign("x")), json.Identifier, ""));
    }

    [Fact]
    public void ALargeMessage_TravelsInPartsThatFitAFrame_InAnyOrder()
    {
        var fragments = new Fragments(Sys);
        var large = new IncumbentImproved(new SearchId("job", 0, 1), random.GetItems<byte>([1, 2, 3], 1_000_000));
        IWireMessage[] parts = [.. fragments.Split(large)];
        Assert.All(parts, part => Assert.InRange(new WireCodec(Sys).Encode(part).Length, 1, 100_000));
        random.Shuffle(parts);
        Assert.Equal(
            large.Choices,
            Assert.IsType<IncumbentImproved>(Assert.Single(parts.Select(fragments.Join).ToList(), whole => whole is not null)).Choices
        );
    }

    [Theory]
    [InlineData("siting://ab12@10.0.0.1:7710", true)]
    [InlineData("siting://ab12@lab-1:7710+[fe80::1]:9", true)]
    [InlineData("siting://ab12@10.0.0.1", false)]
    [InlineData("siting://10.0.0.1:7710", false)]
    [InlineData("siting://ab12@a\"b:1", false)]
    public void JoinString_ReadsWhatItWrites(string text, bool isValid) =>
        Assert.Equal(isValid ? text : null, JoinString.Parse(text + "\r\n")?.Reveal());

    [Theory]
    [InlineData("18:00-07:00", 23, true)]
    [InlineData("18:00-07:00", 6, true)]
    [InlineData("18:00-07:00", 7, false)]
    [InlineData("9:00-24:00", 8, false)]
    [InlineData("00:00-24:00", 8, true)]
    public void Hours_MaySpanMidnight(string text, int hour, bool isOpen) =>
        Assert.Equal(isOpen, Hours.Parse(text).Value.Contain(new TimeOnly(hour, 0)));

    private object Sample(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsEnum)
            return Enum.GetValues(type).GetValue(1);
        if (type == typeof(string))
            return $"é{random.Next()}";
        if (type == typeof(TimeSpan))
            return new TimeSpan(random.Next());
        if (type == typeof(DateTime))
            return new DateTime(random.Next(), DateTimeKind.Utc);
        if (type.IsPrimitive)
            return Convert.ChangeType(random.Next(1, 200), type);
        if (type == typeof(Branch))
            return new Branch([1, 2], random.Next()) { Hint = [3, 4] };
        if (!type.IsArray)
            return Activator.CreateInstance(
                type,
                [.. type.GetConstructors()[0].GetParameters().Select(parameter => Sample(parameter.ParameterType))]
            );
        var items = Array.CreateInstanceFromArrayType(type, 2);
        for (int i = 0; i < items.Length; i++)
            items.SetValue(Sample(type.GetElementType()), i);
        return items;
    }

    public sealed record Foreign(string Text);
}
