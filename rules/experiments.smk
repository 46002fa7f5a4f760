# One rule for each experiment and each baseline, under its own name. A job runs some replicates.
for name, spec in PLAN.experiments.items():

    rule:
        name:
            name
        input:
            PLAN.inputs_of(name),
        output:
            PLAN.chunk_folder(name) / "{replicates}.json",
        log:
            PLAN.log_of(PLAN.chunk_folder(name) / "{replicates}.json"),
        priority: SCHEDULE.priority(name)
        threads: 1
        resources:
            mem_mb=spec.memory_mb,
            runtime=spec.minutes,
        params:
            command=[*JOB, "experiment", PLAN.path],
            # A function, so that braces in a user's label are not taken for wildcards.
            title=lambda wildcards, title=SCHEDULE.title(name): title,
        message:
            "{params.title}, replicates {wildcards.replicates}"
        shell:
            "exec {params.command:q} {output:q} > {log:q} 2>&1"
