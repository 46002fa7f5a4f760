type: object
additionalProperties: false
properties:
  format_version:
    description: The version of this format.
    const: 1
  profile:
    description: The size of the run, which is a file of `config/sizes/`.
    enum: [quick, paper]
  results:
    description: The folder for this run's files. null means `results/PROFILE`.
    type: [string, "null"]
  data_cache:
    description: Where downloads are kept. null means `data/` in a checkout, and else the user's cache.
    type: [string, "null"]
  seed:
    description: Every random stream derives from this, the experiment, the case and the replicate.
    type: integer
    minimum: 0
  only:
    description: Run only these experiments. Empty means all. The folder's other results are kept.
    type: array
    items: {type: string}
  sizes:
    description: The `replicates` and `chunk` of an experiment, in place of the profile's.
    type: object
    additionalProperties:
      type: object
      propertyNames: {enum: [replicates, chunk]}
      # Snakemake's --config hands nested numbers over as text.
      additionalProperties: {type: [integer, string], minimum: 1, pattern: "^[1-9][0-9]*$"}
  strict:
    description: Fail when a dataset is missing, unless it is optional.
    type: boolean
  optional_datasets:
    description: The datasets that `strict` does not ask for.
    type: array
    items: {type: string}
  study:
    description: A checked study to run in place of the replication. `gausscov compare` sets it.
    type: [string, "null"]
  author:
    description: The name under the article's title. null leaves it without one.
    type: [string, "null"]
  repository:
    description: The address of the code, for the article. null gives the commit alone.
    type: [string, "null"]
