// Each test starts a lab of several processes, and two labs would starve each other.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
