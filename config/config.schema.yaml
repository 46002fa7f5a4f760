type: object
additionalProperties: false
properties:
  format_version: {const: 1}
  profile: {enum: [quick, paper]}
  results: {type: [string, "null"]}
  data_cache: {type: [string, "null"]}
  seed: {type: integer, minimum: 0}
  only: {type: array, items: {type: string}}
  sizes:
    type: object
    additionalProperties:
      type: object
      propertyNames: {enum: [replicates, chunk]}
      # Snakemake's --config hands nested numbers over as text.
      additionalProperties: {type: [integer, string], minimum: 1, pattern: "^[1-9][0-9]*$"}
  strict: {type: boolean}
  optional_datasets: {type: array, items: {type: string}}
  study: {type: [string, "null"]}
