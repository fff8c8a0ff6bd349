using OptCluster.Client.Shell;

return (int)await CommandLine.Run(args);
