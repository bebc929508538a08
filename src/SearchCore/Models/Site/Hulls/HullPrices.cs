namespace Siting.SearchCore.Models.Site.Hulls;

/// <summary>What is charged on top of the true costs, to stand in for the rules on size, perimeter and totals.</summary>
/// <param name="Cell">Taken off each cell's cost.</param>
/// <param name="Edge">Added to the cost of each unit of half perimeter. Not negative.</param>
/// <param name="Limits">One for each of the terrain's limits, none negative. Null is all 0.</param>
internal readonly record struct HullPrices(double Cell, double Edge, double[]? Limits = null);
