# One rule for each experiment and baseline of config/experiments.yaml, under its own name.
# A result's folder is named by a fingerprint of the code, the settings and the data that made it.
for name, spec in PLAN.to_run.items():

    rule:
        name:
            name
        input:
            lambda wildcards, name=name: RUN.inputs_of_experiment(name),
        output:
            PLAN.result_file(name),
        log:
            WORK / f"logs/{name}.log",
        benchmark:
            WORK / f"benchmarks/{name}.tsv"
        priority: RUN.priority(name)
        conda:
            "../environment.yml"
        resources:
            mem_mb=spec.memory_mb,
            runtime=spec.minutes,
        params:
            experiment=name,
            function=spec.function,
        script:
            "../scripts/run_experiment.py"

    # A long experiment runs in parts, side by side, and the rule above only joins them.
    if spec.parts:

        rule:
            name:
                f"{name}_part"
            input:
                lambda wildcards, name=name: RUN.inputs_of_experiment(
                    name, wildcards.replicates
                ),
            output:
                temp(PLAN.result_file(name, "{replicates}")),
            log:
                WORK / f"logs/{name}.{{replicates}}.log",
            benchmark:
                WORK / f"benchmarks/{name}.{{replicates}}.tsv"
            wildcard_constraints:
                replicates=one_of(spec.parts),
            priority: RUN.priority(name)
            conda:
                "../environment.yml"
            resources:
                mem_mb=spec.memory_mb,
                runtime=spec.minutes,
            params:
                experiment=name,
                function=spec.function,
            script:
                "../scripts/run_experiment.py"
