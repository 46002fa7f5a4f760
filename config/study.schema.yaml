type: object
additionalProperties: false
required: [methods]
properties:
  format_version:
    description: The version of this format.
    const: 1
  title:
    description: The heading of the report.
    type: string
  aims:
    description: What the study is for. It is shown at the top of the report.
    type: string
  measures:
    description: >-
      The scores to report. By default all the built-in ones. One of your own is an import path, or has
      `measure` and any of `name` and `better`.
    type: array
    uniqueItems: true
    items:
      type: [string, object, boolean]
      not: {const: true}
      additionalProperties: false
      required: [measure]
      properties:
        measure: {type: string}
        name: {type: string, pattern: '^\w+$'}
        better: {enum: [higher, lower]}
  reference:
    description: The method from which the others' differences are taken.
    type: string
  paper:
    description: A table of the papers, such as `comparison.table3`. It gives the designs, the seeds and its own rows.
    type: string
  cases:
    description: With `paper`, the names of the designs to run. By default all.
    type: array
    minItems: 1
    items: {type: string}
  parameters:
    description: With `paper`, values that replace those of its design.
    type: object
    propertyNames: {type: string}
  grid:
    description: With `paper`, lists of such values. Each combination is run.
    type: object
    propertyNames: {type: string}
    additionalProperties: {type: array, minItems: 1}
  curves:
    description: The grid parameters to draw the scores over. By default all.
    type: array
    uniqueItems: true
    items: {type: string}
  seed:
    description: Every draw derives from this, the design and the replicate.
    type: integer
    minimum: 0
  replicates:
    description: The number of draws of each design, and of folds of each dataset in all.
    type: integer
    minimum: 1
  folds:
    description: Into how many parts a dataset is split for cross-validation.
    type: integer
    minimum: 2
  timeout:
    description: The seconds that one method may take on one draw.
    type: number
    exclusiveMinimum: 0
  methods:
    description: The methods. Each is a name, or has `method` and any of `name`, `parameters`, `grid`, `by_design`, `files` and `caveat`.
    type: array
    minItems: 1
    items:
      type: [string, object]
      additionalProperties: false
      required: [method]
      properties:
        method:
          type: [string, object]
          additionalProperties: false
          required: [r]
          properties: {r: {type: string}}
        name: &name {type: string, minLength: 1}
        parameters: &parameters {type: object, propertyNames: {type: string}}
        grid: &grid {type: object, additionalProperties: {type: array, minItems: 1}}
        by_design: {type: object, additionalProperties: *parameters}
        files: &files {type: array, items: {type: string}}
        caveat: {type: string}
  designs:
    description: Simulated data. Each is a name, or has `design` and any of `name`, `parameters`, `grid` and `files`.
    type: array
    items:
      type: [string, object]
      additionalProperties: false
      required: [design]
      properties: {design: {type: string}, name: *name, parameters: *parameters, grid: *grid, files: *files}
  datasets:
    description: Real data. Each is a built-in name, or has `file`, `target` and how to read it.
    type: array
    items:
      type: [string, object]
      additionalProperties: false
      required: [file]
      properties:
        name: *name
        file: {type: string}
        target: &column {type: [string, integer]}
        response: {type: string}
        key: *column
        by_order: {type: boolean}
        read:
          type: object
          additionalProperties: false
          properties:
            exclude: &texts {type: array, items: {type: [string, number]}}
            exclude_sample: *texts
            categorical: *texts
            missing: {enum: [error, drop-rows, drop-columns, mean]}
            missing_value: *texts
            not_missing: *texts
            use: *texts
            as_is: {type: boolean}
            transpose: {type: boolean}
            sheet: *column
            delimiter: {type: string}
            decimal: {enum: [".", ","]}
            encoding: {type: string}
            header: {type: boolean}
            maf: {type: number, minimum: 0, maximum: 0.5}
            skip_rows: {type: integer, minimum: 0}
