using Akka.Actor;
using Akka.Serialization;
using Siting.Messages;

namespace Siting.Transport;

/// <summary>A message as the bytes that Akka would send. Any thread may use it.</summary>
internal sealed class WireCodec(ActorSystem system)
{
    private readonly Serializer serializer = system.Serialization.FindSerializerForType(typeof(Fragment));

    public byte[] Encode(IWireMessage message) => serializer.ToBinary(message);

    public IWireMessage Decode(byte[] bytes) => serializer.FromBinary<IWireMessage>(bytes);
}
