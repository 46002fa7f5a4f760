"""What a user calls to select covariates."""
