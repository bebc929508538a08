namespace Siting.Formats.Problems;

/// <summary>The units of the keys that take a plain number, for someone who wrote one of their own.</summary>
internal static class KeyUnits
{
    public static string? Of(string key) =>
        key switch
        {
            "radius" or "level1_radius" or "impact_radius" or "max_haul" or "min_separation" =>
                "the unit of the distances: metres for lon and lat, and otherwise that of x and y or of the table of distances",
            "above" or "below" or "at_most" or "at_least" => "the layer's unit: metres for distance_to, and percent for slope_of",
            "min_value" or "max_value" or "min_total" or "max_total" => "the unit of the factor's values",
            "min_distance" or "cell_size" => "metres",
            "max_half_perimeter" => "sides of a cell",
            "max_reach_x" or "max_reach_y" or "max_bridge" or "block" => "cells",
            "waste_per_resident" => "the unit of the capacities",
            _ => null,
        };
}
