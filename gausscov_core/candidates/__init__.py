"""Where candidate covariates come from. `inputs.as_candidates` is the way in for every X."""
