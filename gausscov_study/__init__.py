"""The replication: datasets, designs, baselines, experiments, claims and reports."""
