# Run one chunk of an experiment's replicates. Threads, resources and log are inherited.
use rule experiment as simulation with:
    output:
        WORK + "/simulations/{name}.{fingerprint}/{start}-{stop}.json",
    priority: 0
