using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>The Lagrange multipliers at which a parent's bound ended.</summary>
internal sealed record PriceWarmStart(double[] Prices) : IWarmStart;
