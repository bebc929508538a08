// Each test starts the program, GDAL or a browser, and the cluster's tests need the other core.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
