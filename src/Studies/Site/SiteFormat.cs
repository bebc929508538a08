using Siting.Formats.Toml;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.Studies.Certificates;
using Siting.Studies.Problems;
using Siting.Studies.Site.Certifying;

namespace Siting.Studies.Site;

/// <summary>The site model, as the catalogue knows it.</summary>
internal sealed class SiteFormat : IModelFormat
{
    public IModel Model => SiteProblem.SiteModel;

    public Certifier CertifierOf(IProblem problem) => new SiteCertifier((SiteProblem)problem);

    public IStudy Restore(IProblem problem, byte[] context) =>
        new SiteStudy((SiteProblem)problem, StudyContext.Decode<SiteContext>(context));

    public string? UnitOf(string key) =>
        key switch
        {
            "min_total" or "max_total" => "the unit of the factor's values",
            "max_half_perimeter" => "sides of a cell",
            "block" => "cells",
            _ => null,
        };

    public IStudy Read(Section root, Action<string> warn) => new SiteReader(root, warn).Read();
}
