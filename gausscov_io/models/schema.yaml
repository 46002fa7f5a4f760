type: object
required: [classes, link, unnamed_width, columns, fits]
properties:
  classes: {type: [array, "null"], minItems: 2, items: {type: string}}
  link: {enum: [identity, logit, log]}
  offset:
    type: [object, "null"]
    required: [name]
    properties: {name: {type: [string, "null"]}}
  unnamed_width: {type: [integer, "null"]}
  reading:
    type: object
    additionalProperties: false
    properties:
      missing: &text {type: string}
      missing_value: &texts {type: array, items: *text}
      not_missing: *texts
      use: *texts
      as_is: &flag {type: boolean}
      decimal: &mark {enum: [".", ","]}
      likely_decimal: *mark
      layer: *text
      transpose: *flag
      sheet: *text
      delimiter: *text
      encoding: *text
      header: *flag
      skip_rows: {type: integer, minimum: 0}
  notes: {type: array, items: {type: string}}
  columns:
    type: array
    items:
      type: object
      required: [name, occurrence, levels]
      if: {required: [source], properties: {source: {const: variant}}}
      then: {required: [chromosome, position, allele, other_allele]}
      properties:
        name: {type: string}
        source: {enum: [variant, var, samples]}
        chromosome: *text
        position: {type: integer}
        allele: *text
        other_allele: *text
        id: *text
        symbol: *text
        twin: {type: array, minItems: 2, maxItems: 2, items: {type: integer, minimum: 1}}
        occurrence: {type: array, minItems: 2, maxItems: 2, items: {type: integer, minimum: 1}}
        levels: {type: [array, "null"], minItems: 1, items: {type: string}}
  fits:
    type: array
    minItems: 1
    items:
      type: object
      required: [class, intercept, terms]
      properties:
        class: {type: [string, "null"]}
        intercept: {type: number}
        terms:
          type: array
          items:
            type: object
            required: [coefficient, factors]
            properties:
              coefficient: {type: number}
              factors:
                type: array
                items:
                  type: object
                  required: [column]
                  properties: {column: {type: integer, minimum: 0}, level: {type: string}, mean: {type: number}}
