// Many tests start processes or fill every core, and would starve each other.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
