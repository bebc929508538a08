using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;

namespace Siting.Studies.Report;

/// <summary>A page in Liquid that is built into an assembly. It escapes every value that it does not mark raw. Threads may share it.</summary>
internal sealed class PageTemplate(Assembly assembly, string name)
{
    private static readonly TemplateOptions Options = new() { MemberAccessStrategy = new UnsafeMemberAccessStrategy() };
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);
    private readonly IFluidTemplate template = new FluidParser(new FluidParserOptions { AllowFunctions = true }).Parse(
        Read(assembly, name)
    );

    /// <summary>One of the report's scripts or style sheets.</summary>
    public static string Asset(string name) => Read(typeof(PageTemplate).Assembly, name);

    public string Render(object model) => template.Render(new TemplateContext(model, Options), Encoder);

    public static string Read(Assembly assembly, string name)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
