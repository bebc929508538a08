using Siting.Messages;
using Siting.Tests.Support;
using Siting.Transport;

namespace Siting.Tests.Unit.Lab;

public class KeyTests
{
    [Fact]
    public void AStoredKey_GoesWithItsHolder_OrAtTheNextStartIfThatWasKilled()
    {
        using var files = new Scratch();
        List<string> deleted = [];
        var notes = new KeyLockFiles(files["keys"], deleted.Add);
        files.Write("keys/%7Bkilled%7D", "");
        IDisposable running = notes.Hold("{running}");
        notes.Hold("brief").Dispose();
        Assert.Equal(["{killed}", "brief"], deleted);

        running.Dispose();
        Assert.Equal("{running}", deleted[^1]);
        Assert.Empty(Directory.GetFiles(files["keys"]));
    }

    [Fact]
    public void ASealedMessage_OpensOnlyWithTheFullToken_Unchanged_AndInItsOwnDirection()
    {
        string token = Tokens.New();
        var seal = new Seal(token);
        SealedMessage closed = seal.Encrypt([1, 2, 3], isReply: true);
        Assert.Equal([1, 2, 3], seal.TryDecrypt(closed, isReply: true));
        Assert.Null(seal.TryDecrypt(closed, isReply: false));
        Assert.Null(new Seal(Tokens.ForNodes(token, 1)).TryDecrypt(closed, isReply: true));
        closed.Bytes[^1] ^= 1;
        Assert.Null(seal.TryDecrypt(closed, isReply: true));
    }
}
