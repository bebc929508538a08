using System.Xml;
using System.Xml.Linq;

namespace Siting.Formats;

internal static class XmlFile
{
    /// <param name="open">Gives the XML from its start, each time, with these settings.</param>
    /// <exception cref="XmlException">It is damaged.</exception>
    /// <exception cref="InputException">It is nested too deep.</exception>
    public static XElement Load(string path, Func<XmlReaderSettings, XmlReader> open)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit };
        using XmlReader scout = open(settings),
            reader = open(settings);
        while (scout.Read())
        {
            if (scout.Depth > Limits.Nesting)
                throw new InputException(path, $"its XML is nested over {Limits.Nesting} deep.", "Export it again.");
        }

        return XElement.Load(reader);
    }
}
