type: object
additionalProperties: false
required: [methods]
properties:
  format_version: {const: 1}
  title: {type: string}
  aims: {type: string}
  measures: &names {type: array, uniqueItems: true, items: {type: string}}
  curves: *names
  seed: {type: integer, minimum: 0}
  replicates: {type: integer, minimum: 1}
  folds: {type: integer, minimum: 2}
  timeout: {type: number, exclusiveMinimum: 0}
  methods:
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
  designs:
    type: array
    items:
      type: [string, object]
      additionalProperties: false
      required: [design]
      properties: {design: {type: string}, name: *name, parameters: *parameters, grid: *grid}
  datasets:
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
